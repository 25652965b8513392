import { FUNCTIONS, type GlFunction, paints } from '../api/functions.ts';
import * as GL from '../api/gl.ts';
import { numbersOf } from '../format/data-view.ts';
import type { Data } from '../format/records.ts';
import type { ContextState } from './model/context-state.ts';
import type { LocationObject } from './model/objects.ts';
import { put } from './model/slot.ts';
import { boundBuffer, copyBufferSubData, rangeFits } from './rules/buffers.ts';
import { writeFeedbackBuffers } from './rules/feedback.ts';
import { drawBuffers, invalidateAttachments } from './rules/framebuffers.ts';
import { paintAttachments } from './rules/paints.ts';
import { uniformBlockBinding } from './rules/programs.ts';
import { applySetter, SETTERS } from './rules/settings.ts';
import { writeImage } from './rules/texture-images.ts';
import { setterTypeOf, setUniform } from './rules/uniforms.ts';
import { setConstant } from './rules/vertex-arrays.ts';
import { type StateRule, TRACKED_RULES } from './tracked-rules.ts';

/** No numbers, which GL refuses, when the range was not within the page's array. */
const listOf = (data: Data | null, srcOffset?: number, length?: number): number[] =>
  data && rangeFits(data, srcOffset, length) ? numbersOf(data) : [];

const setter =
  (name: string, expand: (...args: number[]) => number[] = (...args) => args): StateRule =>
  (s: ContextState, ...args: number[]) =>
    applySetter(s, name, expand(...args));
const indexedSetter =
  (name: string, copies = 1): StateRule =>
  (s: ContextState, drawBuffer: number, ...args: number[]) =>
    applySetter(s, name, copies === 2 ? [...args, ...args] : args, drawBuffer);
const byFace =
  (name: string) =>
  (s: ContextState, face: number, ...args: number[]): void => {
    for (const each of face === GL.FRONT_AND_BACK ? [GL.FRONT, GL.BACK] : [face]) applySetter(s, name, [each, ...args]);
  };
const bothFaces =
  (name: string): StateRule =>
  (s: ContextState, ...args: number[]) =>
    byFace(name)(s, GL.FRONT_AND_BACK, ...args);
const toggle =
  (enabled: boolean): StateRule =>
  (s: ContextState, cap: number) =>
    applySetter(s, 'enable', [cap, enabled as never]);
const resize = (s: ContextState, width: number, height: number): void => put(s, s.size, { width, height });

const NAMED_RULES: { [Name in GlFunction['coreName']]?: StateRule } = {
  ...Object.fromEntries(SETTERS.map((name) => [name, setter(name)])),
  ...TRACKED_RULES,
  enable: toggle(true),
  disable: toggle(false),
  blendEquation: setter('blendEquationSeparate', (mode) => [mode, mode]),
  blendFunc: setter('blendFuncSeparate', (source, destination) => [source, destination, source, destination]),
  polygonOffset: (s: ContextState, factor: number, units: number) => {
    applySetter(s, 'polygonOffset', [factor, units]);
    applySetter(s, 'polygonOffsetClampEXT', [factor, units, 0]);
  },
  stencilFunc: bothFaces('stencilFuncSeparate'),
  stencilMask: bothFaces('stencilMaskSeparate'),
  stencilOp: bothFaces('stencilOpSeparate'),
  stencilFuncSeparate: byFace('stencilFuncSeparate'),
  stencilMaskSeparate: byFace('stencilMaskSeparate'),
  stencilOpSeparate: byFace('stencilOpSeparate'),
  blendEquationiOES: indexedSetter('blendEquationSeparate', 2),
  blendEquationSeparateiOES: indexedSetter('blendEquationSeparate'),
  blendFunciOES: indexedSetter('blendFuncSeparate', 2),
  blendFuncSeparateiOES: indexedSetter('blendFuncSeparate'),
  colorMaskiOES: indexedSetter('colorMask'),

  uniformBlockBinding,
  copyBufferSubData,
  drawBuffers: (s: ContextState, buffers: Data | null) => drawBuffers(s, listOf(buffers)),

  readPixels: (s: ContextState) => {
    const buffer = boundBuffer(s, GL.PIXEL_PACK_BUFFER);
    if (buffer) s.touch(buffer);
  },
  '@resize': resize,
  drawingBufferStorage: (s: ContextState, _format: number, width: number, height: number) => resize(s, width, height),
};

function uniformRule(name: string): StateRule | undefined {
  const type = setterTypeOf(name);
  if (!type) return undefined;
  type Location = LocationObject | null;
  if (type.columns > 1) {
    return (s: ContextState, location: Location, transpose: boolean, ...list: Parameters<typeof listOf>) =>
      setUniform(s, type, location, listOf(...list), transpose);
  }
  return name.endsWith('v')
    ? (s: ContextState, location: Location, ...list: Parameters<typeof listOf>) =>
        setUniform(s, type, location, listOf(...list))
    : (s: ContextState, location: Location, ...values: number[]) => setUniform(s, type, location, values);
}

function constantRule(name: string): StateRule | undefined {
  const [, count, letters, list] = /^vertexAttribI?(\d)(f|i|ui)(v?)$/.exec(name) ?? [];
  if (!count) return undefined;
  const type = letters === 'f' ? 'float' : letters === 'i' ? 'int' : 'uint';
  return list
    ? (s: ContextState, index: number, data: Data | null) => setConstant(s, index, type, Number(count), listOf(data))
    : (s: ContextState, index: number, ...values: number[]) => setConstant(s, index, type, Number(count), values);
}

function ruleOf(fn: GlFunction): StateRule | undefined {
  if (paints(fn)) {
    return (s: ContextState, ...args: unknown[]) => {
      paintAttachments(s, { fn, args });
      if (fn.category === 'draw') writeFeedbackBuffers(s);
    };
  }
  if (fn.family === 'writeImage') return writeImage;
  if (fn.family === 'invalidate') return invalidateAttachments;
  if (fn.family === 'uniform') return uniformRule(fn.coreName);
  if (fn.family === 'constant') return constantRule(fn.coreName);
  return NAMED_RULES[fn.coreName];
}

/** Every rule: the tracked ones, and those for the state that a snapshot asks GL for. */
export const CAPTURE_RULES = new Map<GlFunction, StateRule | undefined>(FUNCTIONS.map((fn) => [fn, ruleOf(fn)]));
