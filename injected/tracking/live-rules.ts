import { compressedByteLength, compressedFormatOf } from '../../core/api/compressed-formats.ts';
import * as GL from '../../core/api/gl.ts';
import type { Data } from '../../core/format/records.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { ProgramObject } from '../../core/state/model/objects.ts';
import { put } from '../../core/state/model/slot.ts';
import { type StateRule, TRACKED_RULES } from '../../core/state/tracked-rules.ts';
import { bufferData, bufferSubData, imageAt, keepCompressed } from './kept-contents.ts';
import { useProgram } from './late-deletion.ts';
import { contextOf } from './stamps.ts';
import { modelOf } from './tracked.ts';

type Source = Data | number | null;

/** `sourceAt` is the position of the data among the arguments that follow `level`. */
const compressedImage =
  (rule: StateRule, sourceAt: number): StateRule =>
  (s: ContextState, target: number, level: number, ...rest: Source[]) => {
    const before = imageAt(s, target, level);
    rule(s, ...([target, level, ...rest] as never[]));
    const image = imageAt(s, target, level);
    if (image && image !== before) keepCompressed(s, image, null, rest[sourceAt], rest[sourceAt + 1]);
  };

const compressedPart =
  (dimensions: number): StateRule =>
  (s: ContextState, target: number, level: number, ...rest: Source[]) => {
    const box = rest.slice(0, dimensions * 2) as number[];
    const [internalformat, source, offset] = rest.slice(dimensions * 2);
    const image = imageAt(s, target, level);
    const format = image?.internalformat === internalformat && compressedFormatOf(image.internalformat);
    if (!image || !format) return;
    const [width, height, depth = 1] = box.slice(dimensions);
    const byteLength = typeof source === 'number' ? source : source?.byteLength;
    if (byteLength === compressedByteLength(format, width, height, depth))
      keepCompressed(s, image, box, source, offset);
  };

/** GL can't be asked whether one draw buffer blends, so blending is the one switch that is tracked. */
const blendAll =
  (enabled: boolean): StateRule =>
  (s: ContextState, cap: number) => {
    const blend = cap === GL.BLEND && s.settings.get(cap);
    if (!blend) return;
    put(s, blend, enabled);
    if (s.drawBufferSettings.size > 0) s.drawBufferSettings.clear();
  };

const enableBlending = blendAll(true);

function enable(s: ContextState, cap: number): void {
  const tested = (cap === GL.DEPTH_TEST || cap === GL.STENCIL_TEST) && contextOf(s)?.tested;
  if (tested) tested[cap === GL.DEPTH_TEST ? 'depth' : 'stencil'] = true;
  else enableBlending(s, cap as never);
}

/** While idle, a link's result is not known, so the model may have taken a `useProgram` that GL refused. */
const withTrueProgram =
  (rule: StateRule): StateRule =>
  (s: ContextState, mode: never) => {
    const inUse = contextOf(s)?.gl.getParameter(GL.CURRENT_PROGRAM);
    s.program.value = modelOf(inUse, 'program') as ProgramObject | null;
    rule(s, mode);
  };

/** What the hooks apply to the live state, recording or not, by function name. */
export const LIVE_RULES: Record<string, StateRule> = {
  ...TRACKED_RULES,
  useProgram,
  bufferData,
  bufferSubData,
  compressedTexImage2D: compressedImage(TRACKED_RULES.compressedTexImage2D, 4),
  compressedTexImage3D: compressedImage(TRACKED_RULES.compressedTexImage3D, 5),
  compressedTexSubImage2D: compressedPart(2),
  compressedTexSubImage3D: compressedPart(3),
  beginTransformFeedback: withTrueProgram(TRACKED_RULES.beginTransformFeedback),
  resumeTransformFeedback: withTrueProgram(TRACKED_RULES.resumeTransformFeedback),
  enable,
  disable: blendAll(false),
};
