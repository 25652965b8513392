import { writtenTargetOf } from '../../core/effects/written-objects.ts';

// The hook that serves any function of the API table. A frame's usual calls take a quicker way round it: see quick.ts.

import { argumentsOf } from '../../core/api/arguments.ts';
import {
  FUNCTIONS,
  type GlFunction,
  type PaintKind,
  paintKindOf,
  paints,
  readsFramebuffer,
} from '../../core/api/functions.ts';
import { writeValue } from '../../core/format/emit.ts';
import { ARRAY_TYPES, headerOf } from '../../core/format/layout.ts';
import type { Data } from '../../core/format/records.ts';
import { activity, notePaint } from '../presentation/activity.ts';
import { uploadShapeOf } from '../readback/upload-size.ts';
import { active, fault, guarded } from '../recording/active.ts';
import type { Recording } from '../recording/recording.ts';
import { keepCreationStack } from '../recording/stacks.ts';
import { readUpload } from '../recording/uploads.ts';
import { reportLink } from '../tracking/link-report.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { LIVE_RULES } from '../tracking/live-rules.ts';
import type { Native } from '../tracking/natives.ts';
import { isImage } from '../tracking/page-data.ts';
import { lateReportOf } from '../tracking/pending-links.ts';
import { contextOf } from '../tracking/stamps.ts';
import { adopt, modelOf, track } from '../tracking/tracked.ts';
import { convertArguments, describeAnswer, following, overloadOf, writeData, writeList } from './arguments.ts';
import { notePictureOf } from './taken-pictures.ts';

interface Call {
  context: LiveContext;
  fn: GlFunction;
  values: unknown[];
  /** How many of the values the page gave. */
  count: number;
  result: unknown;
}

/** Runs before a call, and gives the recording that the call belongs in, if any. */
function enter(context: LiveContext): Recording | null {
  const { recording } = active;
  if (recording === null || recording.ready === context || recording.enter(context)) return recording;
  // Entering can end a frame, and with it one recording in favour of the next.
  return active.recording === recording ? null : enter(context);
}

/** Whether GL takes an image shows only in its errors. */
function prepareUpload(context: LiveContext, picture: unknown): void {
  if (!picture) return;
  context.holdErrors();
  try {
    // Measured later, it would take the call's error out of GL.
    uploadShapeOf(context, picture as never);
  } catch {
    // A picture that GL throws at, such as a tainted one, makes the page's own call throw too.
  }
}

function follow({ context, fn, values, result }: Call): void {
  const models = fn.params.map((param, n) => {
    if (param.kind === 'object') return modelOf(values[n] as object | null, param.of);
    return param.kind === 'image' ? uploadShapeOf(context, values[n] as never) : values[n];
  });
  if (fn.result?.kind === 'object') adopt(context, fn.result.of, result as object | null, models);
  else LIVE_RULES[fn.coreName](context.state, ...(models as never[]));
}

function record({ context, fn, values, count, result }: Call, recording: Recording, number: number): void {
  const { params, category } = fn;
  const image =
    params.some(({ kind }) => kind === 'image') &&
    recording.frames.timer.clock.leaveOut(() =>
      readUpload(context, recording, argumentsOf({ fn, args: values }) as never),
    );
  const { stream } = recording;
  stream.open(headerOf(number, count));
  for (let n = 0; n < count; n++) {
    const [param, value] = [params[n], values[n]];
    if (param.kind === 'object') stream.word(recording.idOf(value ? track(value, param.of) : null));
    else if (param.kind === 'list') {
      const [offset, length] = [following(fn, values, n, 'dataOffset'), following(fn, values, n, 'dataLength')];
      // Browsers refuse an empty list even for no draws.
      const most = category === 'draw' ? Math.max(following(fn, values, n, 'drawCount'), 1) : param.limit;
      writeList(stream, ARRAY_TYPES.indexOf(param.of), value as number[], offset, length, most ?? Infinity);
    } else if (param.wire === 'data') writeData(stream, value as Data | null);
    else writeValue(stream, param.wire, param.kind === 'image' ? image : value);
  }
  if (fn.result?.kind === 'object') stream.word(recording.idOfNew(result as object | null, fn.result.of));
  else if (fn.result?.kind === 'linkReport')
    stream.json(lateReportOf(values[0] as WebGLProgram) ?? reportLink(context, values[0] as WebGLProgram));
  else if (fn.result?.kind === 'answer') stream.json(describeAnswer(result));
  else if (fn.result) writeValue(stream, fn.result.wire, fn.result.kind === 'bool' ? !!result : result);
  stream.close();
  recording.calls++;

  if (!recording.contents) return;
  const target = writtenTargetOf({ fn, args: values });
  if (target !== undefined) recording.contents.wrote(context.state, target);
}

/** Runs after a draw, a clear or a blit. */
export function painted(receiver: unknown, context: LiveContext, recording: Recording | null, kind: PaintKind): void {
  const { drawFramebuffer, canvas } = context.state;
  const onCanvas = drawFramebuffer.value === canvas;
  if (onCanvas || context.layers.has(drawFramebuffer.value)) context.hasPaintedCanvas = true;
  if (!activity.paintedInTask) notePaint();
  if (active.meter) active.meter.painted(context, kind);
  else if (context.hasPaintedCanvas) activity.noted = receiver;
  recording?.painted(context, onCanvas, kind);
}

export function generalHook(native: Native, overloads: GlFunction[]): Native {
  const [first] = overloads;
  const firstNumber = FUNCTIONS.indexOf(first);
  const isTracked = first.coreName in LIVE_RULES || first.result?.kind === 'object';
  const isPaint = paints(first);
  const paintKind = paintKindOf(first);
  const usesCanvas = isPaint || readsFramebuffer(first);
  const isUpload = first.category === 'upload';
  const makesObject = first.result?.kind === 'object' && first.result.of !== 'uniformLocation';
  const takesImage = overloads.some(({ params }) => params.some(({ kind }) => kind === 'image'));

  const namesPartOfProgram =
    first.coreName === 'getUniformBlockIndex' ||
    first.params.some(
      (param) => param.name === 'uniformBlockIndex' || (param.kind === 'object' && param.of === 'uniformLocation'),
    );

  return function (this: unknown, ...args: unknown[]): unknown {
    const answer = namesPartOfProgram && active.editedPrograms?.translate(first, args);
    if (answer) return answer.result;
    const context = (isTracked || isPaint || active.recording || (isUpload && active.meter)) && contextOf(this);
    if (!context) return native.apply(this, args);
    if (takesImage && active.recording) notePictureOf(args.find(isImage));
    const recording = enter(context);
    if (usesCanvas) recording?.beforeFramebufferUse(first.coreName === 'clear' ? args[0] : undefined);
    if (recording?.leavesUnusedOut) guarded(context, () => recording.includeAll(args));
    if (takesImage && recording) prepareUpload(context, args.find(isImage));
    const timer = recording?.frames.timer;
    const startedAt = timer?.clock.now() ?? 0;
    const result = native.apply(this, args);
    timer?.called(startedAt);
    try {
      const fn = overloadOf(overloads, args);
      // WebGL 1 has none of the optional parameters, and ignores what is passed for them.
      const count = fn.params.filter(
        ({ optional }, n) => !optional || (n < args.length && context.state.webgl2),
      ).length;
      const call = { context, fn, values: convertArguments(context.state, fn, args, count), count, result };
      if (isTracked) follow(call);
      if (makesObject && active.creationStacks) keepCreationStack(active.creationStacks, result);
      active.meter?.called({ fn, args: call.values });
      if (recording?.stacks) recording.writeStack();
      if (recording) record(call, recording, firstNumber + overloads.indexOf(fn));
      if (isPaint) painted(this, context, recording, paintKind);
    } catch (error) {
      fault(context, error);
    }
    return result;
  };
}
