import * as GL from '../../api/gl.ts';
import type { ContextState } from '../model/context-state.ts';
import type { TextureObject } from '../model/objects.ts';
import { attach } from './framebuffers.ts';
import { isCubeFace, isVolume, maxLevelOf } from './texture-images.ts';

const levelFits = (s: ContextState, texture: TextureObject, level: number): boolean =>
  level === 0 || (level > 0 && level <= maxLevelOf(s, texture.target) && (s.webgl2 || s.has('OES_fbo_render_mipmap')));

export function framebufferTexture2D(
  s: ContextState,
  target: number,
  point: number,
  imageTarget: number,
  object: TextureObject | null,
  level: number,
): void {
  const textureTarget = isCubeFace(imageTarget)
    ? GL.TEXTURE_CUBE_MAP
    : imageTarget === GL.TEXTURE_2D
      ? imageTarget
      : -1;
  if (object && (object.target !== textureTarget || !levelFits(s, object, level))) return;
  attach(s, target, point, object && { object, target: imageTarget, level, layer: 0, views: 0 });
}

function attachLayers(
  s: ContextState,
  target: number,
  point: number,
  object: TextureObject | null,
  level: number,
  layer: number,
  views: number,
): void {
  const layers = object?.target === GL.TEXTURE_3D ? s.limits.volumeSize : s.limits.arrayLayers;
  if (
    object &&
    (!isVolume(object.target) || !levelFits(s, object, level) || layer < 0 || layer + (views || 1) > layers)
  )
    return;
  attach(s, target, point, object && { object, target: object.target, level, layer, views });
}

export function framebufferTextureLayer(
  s: ContextState,
  target: number,
  point: number,
  object: TextureObject | null,
  level: number,
  layer: number,
): void {
  attachLayers(s, target, point, object, level, layer, 0);
}

export function framebufferTextureMultiviewOVR(
  s: ContextState,
  target: number,
  point: number,
  object: TextureObject | null,
  level: number,
  firstLayer: number,
  views: number,
): void {
  if (!object || (object.target === GL.TEXTURE_2D_ARRAY && views >= 1))
    attachLayers(s, target, point, object, level, firstLayer, views);
}
