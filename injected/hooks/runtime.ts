// All that the generated hooks call.

import { ARRAY_TYPES, DATA_FROM_SEQUENCE } from '../../core/format/layout.ts';
import type { Data, Json } from '../../core/format/records.ts';
import type { StreamWriter } from '../../core/format/stream-writer.ts';
import { uploadShapeOf } from '../readback/upload-size.ts';
import { active } from '../recording/active.ts';
import { activity, notePaint } from '../recording/activity.ts';
import type { Recording } from '../recording/recording.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { isImage } from '../tracking/page-data.ts';
import { trackedOf } from '../tracking/stamps.ts';

export { transferByteLength } from '../../core/state/pixel-layout.ts';
export { reportLink } from '../readback/link-report.ts';
export { uploadShapeOf } from '../readback/upload-size.ts';
export { readUpload } from '../readback/uploads.ts';
export { active, fault } from '../recording/active.ts';
export { LIVE_RULES } from '../tracking/live-rules.ts';
export { dataOf, isBytes, isImage, plainArrayOf, toInteger } from '../tracking/page-data.ts';
export { contextOf } from '../tracking/stamps.ts';
export { adopt, modelOf } from '../tracking/tracked.ts';

/** Runs before a call, and gives the recording that the call belongs in, if any. */
export function enter(context: LiveContext): Recording | null {
  const { recording } = active;
  if (recording === null || recording.ready === context || recording.enter(context)) return recording;
  // Entering can end a frame, and with it one recording in favour of the next.
  return active.recording === recording ? null : enter(context);
}

/** `enter`, for a call that writes or reads a framebuffer. */
export function enterCanvas(context: LiveContext): Recording | null {
  const recording = enter(context);
  recording?.canvas?.checkSize();
  return recording;
}

/** `enter`, for a call that may upload an image. Whether GL takes the image shows only in its errors. */
export function enterUpload(context: LiveContext, args: IArguments): Recording | null {
  const recording = enter(context);
  const picture = recording && Array.prototype.find.call(args, isImage);
  if (!picture) return recording;
  context.holdErrors();
  try {
    // Measured later, it would take the call's error out of GL.
    uploadShapeOf(context, picture);
  } catch {
    // A picture that GL throws at, such as a tainted one, makes the page's own call throw too.
  }
  return recording;
}

/** Runs after a draw, a clear or a blit. */
export function painted(context: LiveContext, recording: Recording | null): void {
  const onCanvas = context.state.drawFramebuffer.value === context.state.canvas;
  if (onCanvas) context.hasPaintedCanvas = true;
  if (!activity.paintedInTask) notePaint();
  recording?.painted(onCanvas);
}

export function writeData(stream: StreamWriter, data: Data | null): void {
  if (!data) stream.noData();
  else
    stream.data(
      ARRAY_TYPES.indexOf(data.type) | (data.fromSequence ? DATA_FROM_SEQUENCE : 0),
      data.start,
      data.bytes,
      false,
    );
}

/** Writes `length` numbers from `offset`, or else the rest, up to `most`. A range past the end is written empty. */
export function writeList(
  stream: StreamWriter,
  type: number,
  list: ArrayLike<number>,
  offset: number,
  length: number,
  most: number,
): void {
  const values = typeof list.length === 'number' ? list : Array.from(list);
  const start = offset < 0 ? 0 : Math.min(offset, values.length);
  const rest = offset < 0 ? 0 : values.length - start;
  stream.list(type, values, start, length === 0 ? Math.max(Math.min(rest, most), 0) : length <= rest ? length : 0);
}

/** A getter's answer as JSON. A GL object becomes `{ object: id }`. */
export function describeAnswer(answer: unknown): Json {
  if (typeof answer !== 'object' || answer === null) return (answer ?? null) as Json;
  if (Symbol.iterator in answer) return Array.from(answer as Iterable<unknown>, describeAnswer);
  const tracked = trackedOf(answer);
  if (tracked) return { object: tracked.id };
  const fields: Record<string, Json> = {};
  for (const key in answer) fields[key] = describeAnswer((answer as Record<string, unknown>)[key]);
  return fields;
}
