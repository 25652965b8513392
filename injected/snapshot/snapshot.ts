import * as GL from '../../core/api/gl.ts';
import { initialValues, type SettingCall, settingCall } from '../../core/api/settings.ts';
import type { ObjectKind } from '../../core/api/table/kinds.ts';
import type { GlObject, ObjectOf } from '../../core/state/model/objects.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import { askSettings, settingsOf } from '../../gl/context/settings.ts';
import type { CanvasWatch } from '../presentation/canvas-watch.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { trackedFor } from '../tracking/tracked.ts';
import { writeBindings, writeDeletions } from './bindings.ts';
import { writeAttributes, writeBuffer, writeFeedback, writeRanges, writeVertexArray } from './buffers.ts';
import { writeCanvas } from './canvas.ts';
import { ContextSnapshot } from './context-snapshot.ts';
import { writeFramebuffer, writeRenderbuffer } from './framebuffers.ts';
import { type UniformCalls, writeBrokenProgram, writeProgram, writeShader } from './programs.ts';
import type { Prologue } from './prologue.ts';
import { writeParameters, writeTexture } from './textures.ts';

type Writers = { [Kind in ObjectKind]?: (snapshot: ContextSnapshot, object: ObjectOf<Kind>) => unknown };

/** Each kind comes after those that it can hold. */
const WRITERS: Writers = {
  buffer: writeBuffer,
  texture: writeTexture,
  sampler: writeParameters,
  renderbuffer: writeRenderbuffer,
  shader: writeShader,
  program: writeProgram,
  sync: () => undefined,
  query({ out }, { id, target }) {
    // Asking for the result of a query that never ran is an error.
    if (target === 0) return;
    out.call('beginQuery', target, id);
    out.call('endQuery', target);
  },
  framebuffer: writeFramebuffer,
  vertexArray: writeVertexArray,
  transformFeedback: writeFeedback,
};

function writeSetup(out: Prologue, { context, width, height }: CanvasWatch): void {
  const { drawingBufferFormat: format, drawingBufferColorSpace: colorSpace = 'srgb' } = context.gl;
  out.call('@create', width, height);
  out.section('setup');
  for (const { value } of context.state.extensions.values()) out.callGiving(true, 'getExtension', value);
  if (format === GL.RGBA16F || format === GL.SRGB8_ALPHA8) out.call('drawingBufferStorage', format, width, height);
  if (colorSpace !== 'srgb') out.call('@colorSpace', colorSpace);
  for (const error of context.heldErrors) out.call('@pendingError', error);
}

/** Gives the uniforms of each program that has any. */
function writeObjects(snapshot: ContextSnapshot): Map<GlObject, UniformCalls> {
  const { out } = snapshot;
  const uniforms = new Map<GlObject, UniformCalls>();
  for (const [kind, write] of Object.entries(WRITERS)) {
    for (const object of snapshot.objects) {
      if (object.kind !== kind || object === snapshot.brokenProgram) continue;
      out.section('object', object);
      out.create(object.kind, out.include(trackedFor(object)), object.kind === 'shader' ? object.type : undefined);
      const calls = write(snapshot, object as never);
      if (Array.isArray(calls) && calls.length > 0) uniforms.set(object, calls);
    }
  }
  return uniforms;
}

/** The calls that lead from the initial settings to the page's. The first viewport and scissor box are not known. */
const changedSettings = (context: LiveContext): SettingCall[] =>
  settingsOf(context).flatMap((group) => {
    const isBox = group.setter === 'viewport' || group.setter === 'scissor';
    const initial = String(settingCall(group, initialValues(group)));
    return askSettings(context, group).filter((call) => isBox || String(call) !== initial);
  });

/** Writes the calls that rebuild one context as it is now, and leaves the context as it was. */
export function snapshotContext(out: Prologue, watch: CanvasWatch): void {
  const { context } = watch;
  const { state } = context;
  context.holdErrors();
  const settings = changedSettings(context);
  out.switchTo(watch);
  writeSetup(out, watch);

  try {
    borrow(context, (borrowed) => {
      const snapshot = new ContextSnapshot(out, watch, borrowed);
      const uniforms = writeObjects(snapshot);
      out.section('state');
      writeCanvas(snapshot);
      writeAttributes(snapshot, state.defaultVertexArray);
      writeRanges(snapshot, GL.TRANSFORM_FEEDBACK_BUFFER, state.defaultFeedback.buffers);
      for (const [program, calls] of uniforms) {
        out.call('useProgram', program.id);
        for (const call of calls) out.call(...call);
      }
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
