import * as GL from '../../api/gl.ts';
import { type ContextState, TEXTURE_TARGETS } from '../model/context-state.ts';
import type { SamplerObject, TextureObject } from '../model/objects.ts';
import { put, type Slot, slot } from '../model/slot.ts';
import { detachEverywhere } from './framebuffers.ts';

function bindingOf(s: ContextState, target: number): Slot<TextureObject | null> | undefined {
  return s.units[s.activeUnit.value]?.textures[target === GL.TEXTURE_2D ? 0 : TEXTURE_TARGETS.indexOf(target)];
}

export const boundTexture = (s: ContextState, target: number): TextureObject | null =>
  bindingOf(s, target)?.value ?? null;

export function activeTexture(s: ContextState, texture: number): void {
  const unit = texture - GL.TEXTURE0;
  if (unit >= 0 && unit < s.units.length) put(s, s.activeUnit, unit);
}

export function bindTexture(s: ContextState, target: number, texture: TextureObject | null): void {
  const binding = bindingOf(s, target);
  if (!binding || (texture && (texture.owner !== s || texture.deleted))) return;
  if (texture && texture.target !== target) {
    if (texture.target !== 0) return;
    texture.target = target;
    s.touch(texture);
  }
  put(s, binding, texture);
}

export function deleteTexture(s: ContextState, texture: TextureObject | null): void {
  if (!s.markDeleted(texture)) return;
  for (const { textures } of s.units)
    for (const binding of textures) if (binding.value === texture) put(s, binding, null);
  detachEverywhere(s, texture);
}

export function bindSampler(s: ContextState, unit: number, sampler: SamplerObject | null): void {
  if (unit < s.units.length && s.canUse(sampler)) put(s, s.units[unit].sampler, sampler);
}

export function deleteSampler(s: ContextState, sampler: SamplerObject | null): void {
  if (!s.markDeleted(sampler)) return;
  for (const unit of s.units) if (unit.sampler.value === sampler) put(s, unit.sampler, null);
}

export interface SamplingParameter {
  initial: number;
  accepts(value: number, s: ContextState): boolean;
  needs?: string;
  float?: true;
  /** Samplers lack it. */
  textureOnly?: true;
}

const oneOf = (initial: number, ...others: number[]): SamplingParameter => ({
  initial,
  accepts: (value) => value === initial || others.includes(value),
});
const wrap: SamplingParameter = {
  initial: GL.REPEAT,
  accepts: (value, s) =>
    value === GL.REPEAT ||
    value === GL.CLAMP_TO_EDGE ||
    value === GL.MIRRORED_REPEAT ||
    (value === GL.MIRROR_CLAMP_TO_EDGE_EXT && s.has('EXT_texture_mirror_clamp_to_edge')),
};
const lod = (initial: number): SamplingParameter => ({ initial, accepts: () => true, needs: 'webgl2', float: true });
const level = (initial: number): SamplingParameter => ({
  initial,
  accepts: (value) => value >= 0,
  needs: 'webgl2',
  textureOnly: true,
});

export const SAMPLING_PARAMETERS = new Map<number, SamplingParameter>([
  [
    GL.TEXTURE_MIN_FILTER,
    oneOf(
      GL.NEAREST_MIPMAP_LINEAR,
      GL.NEAREST,
      GL.LINEAR,
      GL.NEAREST_MIPMAP_NEAREST,
      GL.LINEAR_MIPMAP_NEAREST,
      GL.LINEAR_MIPMAP_LINEAR,
    ),
  ],
  [GL.TEXTURE_MAG_FILTER, oneOf(GL.LINEAR, GL.NEAREST)],
  [GL.TEXTURE_WRAP_S, wrap],
  [GL.TEXTURE_WRAP_T, wrap],
  [GL.TEXTURE_WRAP_R, { ...wrap, needs: 'webgl2' }],
  [GL.TEXTURE_MIN_LOD, lod(-1000)],
  [GL.TEXTURE_MAX_LOD, lod(1000)],
  [GL.TEXTURE_BASE_LEVEL, level(0)],
  [GL.TEXTURE_MAX_LEVEL, level(1000)],
  [GL.TEXTURE_COMPARE_MODE, { ...oneOf(GL.NONE, GL.COMPARE_REF_TO_TEXTURE), needs: 'webgl2' }],
  [
    GL.TEXTURE_COMPARE_FUNC,
    { initial: GL.LEQUAL, accepts: (value) => value >= GL.NEVER && value <= GL.ALWAYS, needs: 'webgl2' },
  ],
  [
    GL.TEXTURE_MAX_ANISOTROPY_EXT,
    { initial: 1, accepts: (value) => value >= 1, needs: 'EXT_texture_filter_anisotropic', float: true },
  ],
  [
    GL.DEPTH_STENCIL_TEXTURE_MODE_WEBGL,
    { ...oneOf(GL.DEPTH_COMPONENT, GL.STENCIL_INDEX_WEBGL), needs: 'WEBGL_stencil_texturing', textureOnly: true },
  ],
]);

export function parameterOf(object: TextureObject | SamplerObject, pname: number): number {
  return object.parameters.get(pname)?.value ?? SAMPLING_PARAMETERS.get(pname)?.initial ?? 0;
}

function setParameter(
  s: ContextState,
  object: TextureObject | SamplerObject | null,
  pname: number,
  given: number,
): void {
  const parameter = SAMPLING_PARAMETERS.get(pname);
  if (!object || !s.canUse(object) || !parameter || (parameter.needs && !s.has(parameter.needs))) return;
  const value = parameter.float ? given : Math.round(given);
  if ((parameter.textureOnly && object.kind === 'sampler') || !parameter.accepts(value, s)) return;
  const existing = object.parameters.get(pname);
  const changes = parameterOf(object, pname) !== value;
  if (existing) put(s, existing, value);
  else object.parameters.set(pname, slot(value, s.now));
  if (changes) s.touch(object);
}

export function texParameter(s: ContextState, target: number, pname: number, value: number): void {
  setParameter(s, boundTexture(s, target), pname, value);
}

export function samplerParameter(s: ContextState, sampler: SamplerObject | null, pname: number, value: number): void {
  setParameter(s, sampler, pname, value);
}
