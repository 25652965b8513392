import { argument, argumentsOf } from '../api/arguments.ts';
import * as GL from '../api/gl.ts';
import type { TapeRecord } from '../format/records.ts';
import { sizedArguments } from '../format/sized-arguments.ts';
import type { TextureObject } from '../state/model/objects.ts';
import {
  bindingTargetOf,
  fitsBelow,
  halvingsOf,
  imageKey,
  imageTargetsOf,
  isCubeFace,
  isVolume,
  textureAt,
} from '../state/rules/texture-images.ts';
import { parameterOf } from '../state/rules/textures.ts';
import { useBuffer } from './buffers.ts';
import type { CallInState, Descriptions, Effect } from './effect.ts';
import { readSource, sourceSizeOf } from './framebuffers.ts';
import { ofContext, ofObject, texelsOf, textureBinding } from './resources.ts';

/** Where in a texture an upload or a copy goes. A cube map's faces count as layers. */
export interface TexelRegion {
  level: number;
  layer: number;
  layers: number;
  box: [x: number, y: number, width: number, height: number];
}

export function regionWrittenBy(record: TapeRecord): TexelRegion {
  const {
    target,
    level,
    xoffset = 0,
    yoffset = 0,
    zoffset = 0,
    width = 0,
    height = 0,
    depth = 1,
  } = sizedArguments(record);
  const layer = isCubeFace(target) ? target - GL.TEXTURE_CUBE_MAP_POSITIVE_X : zoffset;
  return { level, layer, layers: depth, box: [xoffset, yoffset, width, height] };
}

/** Reads the binding of the call's `target`, and gives its texture. */
function useTexture(effect: Effect, call: CallInState): TextureObject | null {
  const target = argument(call, 'target');
  effect.read(ofContext('activeUnit'), textureBinding(call.state.activeUnit.value, bindingTargetOf(target)));
  return textureAt(call.state, target);
}

function readTexelSource(effect: Effect, call: CallInState): void {
  if (call.fn.category === 'copy') readSource(effect, call);
  else effect.read(ofContext('pixelStore'), ofObject('bytes', useBuffer(effect, call.state, GL.PIXEL_UNPACK_BUFFER)));
}

/** Whether `generateMipmap` may have images to make, and not only to fill. */
function lacksMipmaps(texture: TextureObject): boolean {
  if (texture.immutableLevels > 0) return false;
  const baseLevel = parameterOf(texture, GL.TEXTURE_BASE_LEVEL);
  return imageTargetsOf(texture.target).some((face) => {
    const base = texture.images.get(imageKey(face, baseLevel));
    if (!base) return true;
    return Array.from({ length: halvingsOf(base) }).some((_, n) => !fitsBelow(texture, base, face, baseLevel + n + 1));
  });
}

export const TEXTURE_EFFECTS = {
  activeTexture: (effect) => effect.replace(ofContext('activeUnit')),
  bindTexture: (effect, call) =>
    effect.read(ofContext('activeUnit')).replace(textureBinding(call.state.activeUnit.value, argument(call, 'target'))),
  bindSampler: (effect, call) => effect.replace(ofContext('samplerBinding', argument(call, 'unit'))),
  textureParameter: (effect, call) =>
    effect.replace(ofObject('parameters', useTexture(effect, call), argument(call, 'pname'))),
  samplerParameter: (effect, call) =>
    effect.replace(ofObject('parameters', { id: argument(call, 'sampler') }, argument(call, 'pname'))),
  textureStorage(effect, call) {
    const texture = useTexture(effect, call);
    effect.replace(ofObject('storage', texture)).replace(ofObject('texels', texture));
  },
  defineImage(effect, call) {
    const texture = useTexture(effect, call);
    if (!texture) return;
    const target = argument(call, 'target');
    const { level, layer } = regionWrittenBy(call);
    const key = imageKey(target, level);
    readTexelSource(effect.replace(ofObject('storage', texture, key)), call);
    if (texture.images.size === 1 && texture.images.has(key)) effect.replace(ofObject('texels', texture));
    else if (isVolume(target)) effect.replace(ofObject('texels', texture, `level ${level}`));
    else effect.replace(texelsOf({ object: texture.id, level, layer }));
  },
  writeImage(effect, call) {
    const texture = useTexture(effect, call);
    const { level, layer, layers, box } = regionWrittenBy(call);
    const written = ofObject('texels', texture, `${level} ${layer} ${layers} ${box}`);
    readTexelSource(effect.read(ofObject('storage', texture)), call);
    // A copy leaves alone the texels whose source lies outside the framebuffer.
    if (call.fn.category === 'copy' && !copiesFromInside(call)) effect.change(written);
    else effect.replace(written);
  },
  generateMipmap(effect, call) {
    const texture = useTexture(effect, call);
    if (!texture) return;
    effect.read(ofObject('storage', texture), ofObject('texels', texture), ofObject('parameters', texture));
    effect.read(ofContext('setting', 0, GL.GENERATE_MIPMAP_HINT));
    const levels = [GL.TEXTURE_BASE_LEVEL, GL.TEXTURE_MAX_LEVEL].map((pname) => parameterOf(texture, pname));
    effect.replace(ofObject('texels', texture, `mipmaps ${levels}`));
    if (lacksMipmaps(texture)) effect.change(ofObject('storage', texture));
  },
} satisfies Descriptions;

function copiesFromInside(call: CallInState): boolean {
  const { x, y, width, height } = argumentsOf(call);
  const source = sourceSizeOf(call, 'color');
  return !!source && x >= 0 && y >= 0 && x + width <= source.width && y + height <= source.height;
}
