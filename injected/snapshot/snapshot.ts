import * as GL from '../../core/api/gl.ts';
import { initialValues, type SettingCall, settingCall } from '../../core/api/settings.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import { askSettings, settingsOf } from '../../gl/context/settings.ts';
import type { CanvasWatch } from '../presentation/canvas-watch.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { writeBindings, writeDeletions } from './bindings.ts';
import { writeAttributes, writeRanges } from './buffers.ts';
import { writeCanvas } from './canvas.ts';
import { ContextSnapshot } from './context-snapshot.ts';
import { writeObjects, writeUniforms } from './objects.ts';
import { writeBrokenProgram } from './programs.ts';
import type { Prologue } from './prologue.ts';
import { UnusedObjects } from './unused-objects.ts';

function writeSetup(out: Prologue, { context, width, height }: CanvasWatch): void {
  const { drawingBufferFormat: format, drawingBufferColorSpace: colorSpace = 'srgb' } = context.gl;
  out.call('@create', width, height);
  out.section('setup');
  for (const { value } of context.state.extensions.values()) out.callGiving(true, 'getExtension', value);
  if (format === GL.RGBA16F || format === GL.SRGB8_ALPHA8) out.call('drawingBufferStorage', format, width, height);
  if (colorSpace !== 'srgb') out.call('@colorSpace', colorSpace);
  for (const error of context.heldErrors) out.call('@pendingError', error);
}

/** The calls that lead from the initial settings to the page's. The first viewport and scissor box are not known. */
const changedSettings = (context: LiveContext): SettingCall[] =>
  settingsOf(context).flatMap((group) => {
    const isBox = group.setter === 'viewport' || group.setter === 'scissor';
    const initial = String(settingCall(group, initialValues(group)));
    return askSettings(context, group).filter((call) => isBox || String(call) !== initial);
  });

/** Writes the calls that rebuild one context as it is now, and leaves the context as it was. */
export function snapshotContext(out: Prologue, watch: CanvasWatch, usedOnly = false): void {
  const { context } = watch;
  const { state } = context;
  context.holdErrors();
  const settings = changedSettings(context);
  out.switchTo(watch);
  writeSetup(out, watch);

  try {
    borrow(context, (borrowed) => {
      const snapshot = new ContextSnapshot(out, watch, borrowed);
      const unused = usedOnly && UnusedObjects.takeFrom(snapshot, settings);
      if (unused) out.unused.set(state, unused);
      const uniforms = writeObjects(snapshot);
      out.section('state');
      writeCanvas(snapshot);
      writeAttributes(snapshot, state.defaultVertexArray);
      writeRanges(snapshot, GL.TRANSFORM_FEEDBACK_BUFFER, state.defaultFeedback.buffers);
      writeUniforms(out, uniforms);
      if (snapshot.brokenProgram) writeBrokenProgram(snapshot, snapshot.brokenProgram);
      writeDeletions(snapshot);
      writeBindings(snapshot);
    });
  } finally {
    context.drainErrors();
  }
  out.call('pixelStorei', GL.UNPACK_ALIGNMENT, 4);
  for (const call of settings) out.call(...call);
}
