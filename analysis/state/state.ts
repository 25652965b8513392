import { enumName } from '../../core/api/enum-names.ts';
import { drawInputs } from '../../core/effects/draw-inputs.ts';
import type { Capture, Ref } from '../../core/format/capture.ts';
import type { Json } from '../../core/format/records.ts';
import { type ContextState, TEXTURE_TARGETS } from '../../core/state/model/context-state.ts';
import type { BufferRange, FramebufferObject, GlObject } from '../../core/state/model/objects.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { toJson } from '../values/decoded.ts';
import {
  bufferBindings,
  contextStateAt,
  decodeConstant,
  decodeSetting,
  settingsOf,
  uniformElements,
} from '../values/state-values.ts';
import { type MembersJson, membersJson } from './block-members.ts';

export interface AttributeJson {
  location: number;
  enabled: boolean;
  buffer: Ref | null;
  size: number;
  type: string;
  normalized: boolean;
  integer: boolean;
  stride: number;
  offset: number;
  divisor: number;
}

/** A `size` of 0 is the whole buffer. */
type RangeJson = { index: number; buffer: Ref | null; offset: number; size: number };

interface FramebufferJson {
  /** Null for the canvas. */
  object: Ref | null;
  attachments: Record<string, { object: Ref | null; target: string; level: number; layer: number }>;
  drawBuffers: string[];
  readBuffer: string;
}

/** What `gltape state --json` prints. Lists by index or unit hold only the entries where something is bound. */
export interface StateJson {
  call: number;
  context: number;
  buffers: Record<string, Ref | null>;
  program: Ref | null;
  vertexArray: { object: Ref | null; elementBuffer: Ref | null; attributes: AttributeJson[] };
  /** By location: what an attribute reads while its array is disabled. */
  constantAttributes: { type: string; values: Json }[];
  /** The program's uniforms outside blocks. `values` holds every component of every array element. */
  uniforms: { name: string; type: string; values: Json[] }[];
  uniformBlocks: ({ name: string; binding: number } & MembersJson)[];
  uniformBuffers: RangeJson[];
  activeTextureUnit: number;
  textureUnits: { unit: number; textures: Record<string, Ref | null>; sampler: Ref | null }[];
  drawFramebuffer: FramebufferJson;
  readFramebuffer: FramebufferJson;
  renderbuffer: Ref | null;
  transformFeedback: { object: Ref | null; active: boolean; paused: boolean; buffers: RangeJson[] };
  queries: Record<string, Ref | null>;
  /** By the name that `getParameter` takes. */
  settings: Record<string, Json>;
  extensions: string[];
}

const refOf = (capture: Capture, object: GlObject | null): Ref | null => object && capture.ref(object.id);

function byName<T, U>(entries: Iterable<[number, T]>, describe: (value: T, key: number) => U): Record<string, U> {
  return Object.fromEntries([...entries].map(([key, value]) => [enumName(key), describe(value, key)]));
}

function rangesJson(capture: Capture, ranges: BufferRange[]): RangeJson[] {
  return ranges.flatMap(({ buffer, offset, size }, index) =>
    buffer ? [{ index, buffer: refOf(capture, buffer), offset, size }] : [],
  );
}

function framebufferJson(capture: Capture, framebuffer: FramebufferObject): FramebufferJson {
  const attachments: FramebufferJson['attachments'] = {};
  for (const [point, { value }] of framebuffer.attachments) {
    if (!value) continue;
    const { object, target, level, layer } = value;
    attachments[enumName(point)] = { object: refOf(capture, object), target: enumName(target), level, layer };
  }
  return {
    object: refOf(capture, framebuffer),
    attachments,
    drawBuffers: framebuffer.drawBuffers.value.map((buffer) => enumName(buffer)),
    readBuffer: enumName(framebuffer.readBuffer.value),
  };
}

function uniformsJson(
  capture: Capture,
  state: ContextState,
  call: number,
): Pick<StateJson, 'uniforms' | 'uniformBlocks'> {
  const link = state.program.value?.link;
  if (!link?.report) return { uniforms: [], uniformBlocks: [] };
  return {
    uniforms: link.report.uniforms.map((uniform) => ({
      name: uniform.name,
      type: enumName(uniform.type),
      values: uniformElements(link, uniform).flatMap(({ value }) => value.map(toJson)),
    })),
    uniformBlocks: drawInputs(state, link).blocks.map((input) => ({
      name: input.block.name,
      binding: input.binding.value,
      ...membersJson(capture, input, call),
    })),
  };
}

/** The state just after a call. Throws a `RangeError`, with one sentence, for a call or context that is not there. */
export function stateJson(cursor: StateCursor, call: number, context?: number): StateJson {
  const { capture } = cursor;
  const [id, state] = contextStateAt(cursor, call, context);
  const bound = ({ value }: { value: GlObject | null }): Ref | null => refOf(capture, value);
  const vertexArray = state.vertexArray.value;
  const feedback = state.feedback.value;
  return {
    call,
    context: id,
    buffers: byName(bufferBindings(state), bound),
    program: bound(state.program),
    vertexArray: {
      object: bound(state.vertexArray),
      elementBuffer: bound(vertexArray.elementBuffer),
      attributes: vertexArray.attributes.map(({ enabled, pointer, divisor }, location) => ({
        location,
        enabled: enabled.value,
        buffer: refOf(capture, pointer.buffer),
        size: pointer.size,
        type: enumName(pointer.type),
        normalized: pointer.normalized,
        integer: pointer.integer,
        stride: pointer.stride,
        offset: pointer.offset,
        divisor: divisor.value,
      })),
    },
    constantAttributes: state.constants.map(({ value }) => ({
      type: value.type,
      values: toJson(decodeConstant(value)),
    })),
    ...uniformsJson(capture, state, call),
    uniformBuffers: rangesJson(capture, state.uniformBuffers),
    activeTextureUnit: state.activeUnit.value,
    textureUnits: state.units.flatMap(({ textures, sampler }, unit) => {
      if (!sampler.value && !textures.some(({ value }) => value)) return [];
      const targets = textures.map((binding, n): [number, typeof binding] => [TEXTURE_TARGETS[n], binding]);
      return [{ unit, textures: byName(targets, bound), sampler: bound(sampler) }];
    }),
    drawFramebuffer: framebufferJson(capture, state.drawFramebuffer.value),
    readFramebuffer: framebufferJson(capture, state.readFramebuffer.value),
    renderbuffer: bound(state.renderbuffer),
    transformFeedback: {
      object: bound(state.feedback),
      active: feedback.active.value !== null,
      paused: feedback.paused.value,
      buffers: rangesJson(capture, feedback.buffers),
    },
    queries: byName(state.queries, bound),
    settings: byName(settingsOf(state), ({ value }, pname) => toJson(decodeSetting(pname, value))),
    extensions: [...state.extensions.values()].map(({ value }) => value),
  };
}
