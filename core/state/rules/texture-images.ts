import { compressedByteLength, compressedFormatOf } from '../../api/compressed-formats.ts';
import * as GL from '../../api/gl.ts';
import { hasDepth, SIZED_FORMATS, textureFormatOf } from '../../api/texture-formats.ts';
import type { Data } from '../../format/records.ts';
import type { ContextState } from '../model/context-state.ts';
import type { ImageShape, TextureImage, TextureObject } from '../model/objects.ts';
import { boundTexture, parameterOf } from './textures.ts';
import { sourceFits, type Upload, type UploadSource } from './upload-sources.ts';

const CUBE_FACES = [0, 1, 2, 3, 4, 5].map((face) => GL.TEXTURE_CUBE_MAP_POSITIVE_X + face);

export const isCubeFace = (target: number): boolean => CUBE_FACES.includes(target);
export const bindingTargetOf = (target: number): number => (isCubeFace(target) ? GL.TEXTURE_CUBE_MAP : target);
export const isVolume = (target: number): boolean => target === GL.TEXTURE_3D || target === GL.TEXTURE_2D_ARRAY;
export const imageKey = (target: number, level: number): number => level * 6 + Math.max(CUBE_FACES.indexOf(target), 0);
export const imageTargetsOf = (target: number): number[] => (target === GL.TEXTURE_CUBE_MAP ? CUBE_FACES : [target]);
export const isPowerOfTwo = (size: number): boolean => (size & (size - 1)) === 0;

/** The texture that an image call with this target goes to. */
export function textureForImage(s: ContextState, target: number): TextureObject | null {
  return target === GL.TEXTURE_CUBE_MAP ? null : boundTexture(s, bindingTargetOf(target));
}

/** For a target that may be a cube map or one of its faces. */
export const textureAt = (s: ContextState, target: number): TextureObject | null =>
  boundTexture(s, bindingTargetOf(target));

export function maxLevelOf({ limits }: ContextState, target: number): number {
  const cube = target === GL.TEXTURE_CUBE_MAP || isCubeFace(target);
  return Math.floor(
    Math.log2(cube ? limits.cubeMapSize : target === GL.TEXTURE_3D ? limits.volumeSize : limits.textureSize),
  );
}

type Shape = Omit<TextureImage, 'setAt'>;

function sizeFits(s: ContextState, { target, level, width, height, depth }: Shape): boolean {
  const top = maxLevelOf(s, target);
  const largest = 2 ** (top - level);
  if (level < 0 || level > top || Math.min(width, height, depth) < 0 || Math.max(width, height) > largest) return false;
  if (depth > (target === GL.TEXTURE_2D_ARRAY ? s.limits.arrayLayers : largest)) return false;
  if (isCubeFace(target) && width !== height) return false;
  return s.webgl2 || level === 0 || (isPowerOfTwo(width) && isPowerOfTwo(height));
}

function setImage(s: ContextState, texture: TextureObject, shape: Shape): TextureImage {
  const image = { ...shape, setAt: s.now };
  texture.images.set(imageKey(shape.target, shape.level), image);
  s.touch(texture);
  return image;
}

function replaceImage(s: ContextState, volume: boolean, border: number, shape: Shape): TextureImage | null {
  const texture = textureForImage(s, shape.target);
  if (!texture || texture.immutableLevels > 0 || isVolume(shape.target) !== volume) return null;
  return border === 0 && sizeFits(s, shape) ? setImage(s, texture, shape) : null;
}

function texImage(
  s: ContextState,
  target: number,
  level: number,
  internalformat: number,
  border: number,
  upload: Upload,
): void {
  const { volume, width, height, depth, type, source } = upload;
  const format = textureFormatOf(internalformat, type);
  if (!format || format.format !== upload.format || !format.types.includes(type)) return;
  if ((format.needs && !s.has(format.needs)) || !sourceFits(s, upload)) return;
  // WebGL 1 has no sized formats, but browsers take two for float render targets.
  if (
    !s.webgl2 &&
    SIZED_FORMATS[internalformat] &&
    !(s.has('OES_texture_float') && (internalformat === GL.RGBA32F || internalformat === GL.RGB32F))
  )
    return;
  if (hasDepth(format) && (s.webgl2 ? target === GL.TEXTURE_3D : target !== GL.TEXTURE_2D || level > 0 || source))
    return;
  replaceImage(s, volume, border, { target, level, width, height, depth, internalformat, type });
}

export function texImage2D(
  s: ContextState,
  target: number,
  level: number,
  internalformat: number,
  ...rest: unknown[]
): void {
  if (rest.length === 3) {
    const [format, type, source] = rest as [number, number, ImageShape];
    texImage2D(s, target, level, internalformat, source.width, source.height, 0, format, type, source);
    return;
  }
  const [width, height, border, format, type] = rest as number[];
  const [source, srcOffset] = rest.slice(5) as [UploadSource, number?];
  texImage(s, target, level, internalformat, border, {
    volume: false,
    width,
    height,
    depth: 1,
    format,
    type,
    source,
    srcOffset,
  });
}

export function texImage3D(
  s: ContextState,
  target: number,
  level: number,
  internalformat: number,
  width: number,
  height: number,
  depth: number,
  border: number,
  format: number,
  type: number,
  source: UploadSource,
  srcOffset?: number,
): void {
  texImage(s, target, level, internalformat, border, {
    volume: true,
    width,
    height,
    depth,
    format,
    type,
    source,
    srcOffset,
  });
}

export function copyTexImage2D(
  s: ContextState,
  target: number,
  level: number,
  internalformat: number,
  _x: number,
  _y: number,
  width: number,
  height: number,
  border: number,
): void {
  const type = SIZED_FORMATS[internalformat]?.types[0] ?? GL.UNSIGNED_BYTE;
  const format = textureFormatOf(internalformat, type);
  if (!format || hasDepth(format) || s.readFramebuffer.value.readBuffer.value === GL.NONE) return;
  if (s.webgl2 || !SIZED_FORMATS[internalformat]) {
    replaceImage(s, false, border, { target, level, width, height, depth: 1, internalformat, type });
  }
}

function compressedImage(
  s: ContextState,
  volume: boolean,
  border: number,
  shape: Shape,
  source: Data | number | null,
): void {
  const format = compressedFormatOf(shape.internalformat);
  if (!format || !s.has(format.needs)) return;
  const byteLength = typeof source === 'number' ? source : source?.byteLength;
  if (byteLength === compressedByteLength(format, shape.width, shape.height, shape.depth))
    replaceImage(s, volume, border, shape);
}

export function compressedTexImage2D(
  s: ContextState,
  target: number,
  level: number,
  internalformat: number,
  width: number,
  height: number,
  border: number,
  source: Data | number | null,
): void {
  compressedImage(s, false, border, { target, level, width, height, depth: 1, internalformat, type: 0 }, source);
}

export function compressedTexImage3D(
  s: ContextState,
  target: number,
  level: number,
  internalformat: number,
  width: number,
  height: number,
  depth: number,
  border: number,
  source: Data | number | null,
): void {
  compressedImage(s, true, border, { target, level, width, height, depth, internalformat, type: 0 }, source);
}

/** How many times an image can be halved. */
export const halvingsOf = ({ target, width, height, depth }: Shape): number =>
  Math.floor(Math.log2(Math.max(width, height, target === GL.TEXTURE_3D ? depth : 1)));

/** The size of an image so many levels below another. */
function halved({ target, width, height, depth }: Shape, levels: number): Pick<Shape, 'width' | 'height' | 'depth'> {
  const half = (size: number): number => Math.max(size >> levels, 1);
  return { width: half(width), height: half(height), depth: target === GL.TEXTURE_3D ? half(depth) : depth };
}

/** Whether a face has, at a level, the image that follows from `base`. */
export function fitsBelow(texture: TextureObject, base: Shape, face: number, level: number): boolean {
  const image = texture.images.get(imageKey(face, level));
  const { width, height, depth } = halved(base, level - base.level);
  const isSameSize = image?.width === width && image.height === height && image.depth === depth;
  return isSameSize && image.internalformat === base.internalformat;
}

function setMipmaps(s: ContextState, texture: TextureObject, base: Shape, firstLevel: number, lastLevel: number): void {
  for (let level = firstLevel; level <= lastLevel; level++) {
    const size = halved(base, level - base.level);
    for (const target of imageTargetsOf(texture.target)) {
      setImage(s, texture, { ...base, target, level, ...size });
    }
  }
}

function texStorage(
  s: ContextState,
  volume: boolean,
  target: number,
  levels: number,
  internalformat: number,
  width: number,
  height: number,
  depth: number,
): void {
  const texture = boundTexture(s, target);
  const sized = SIZED_FORMATS[internalformat];
  const format = sized ?? compressedFormatOf(internalformat);
  if (!texture || texture.immutableLevels > 0 || isVolume(target) !== volume) return;
  if (!format || (format.needs && !s.has(format.needs)) || (sized && hasDepth(sized) && target === GL.TEXTURE_3D))
    return;
  const base = {
    target: imageTargetsOf(target)[0],
    level: 0,
    width,
    height,
    depth,
    internalformat,
    type: sized?.types[0] ?? 0,
  };
  if (Math.min(levels, width, height, depth) < 1 || levels > halvingsOf(base) + 1 || !sizeFits(s, base)) return;
  texture.images.clear();
  texture.immutableLevels = levels;
  setMipmaps(s, texture, base, 0, levels - 1);
}

export function texStorage2D(
  s: ContextState,
  target: number,
  levels: number,
  internalformat: number,
  width: number,
  height: number,
): void {
  texStorage(s, false, target, levels, internalformat, width, height, 1);
}

export function texStorage3D(
  s: ContextState,
  target: number,
  levels: number,
  internalformat: number,
  width: number,
  height: number,
  depth: number,
): void {
  texStorage(s, true, target, levels, internalformat, width, height, depth);
}

/** GL makes mipmaps only for a format that it can both filter and render to. */
function canGenerate(s: ContextState, { internalformat, type, width, height }: Shape): boolean {
  const format = textureFormatOf(internalformat, type);
  if (format?.sampled !== 'float' || hasDepth(format) || width === 0 || height === 0) return false;
  if (!s.webgl2) {
    const filter =
      type === GL.FLOAT
        ? 'OES_texture_float_linear'
        : type === GL.HALF_FLOAT_OES
          ? 'OES_texture_half_float_linear'
          : 'webgl';
    return isPowerOfTwo(width) && isPowerOfTwo(height) && !format.srgb && s.has(filter);
  }
  const floatTargets = s.has('EXT_color_buffer_float') && format.format !== GL.RGB;
  switch (format.types[0]) {
    case GL.BYTE:
      return s.has('EXT_render_snorm') && format.format !== GL.RGB;
    case GL.FLOAT:
      return floatTargets && s.has('OES_texture_float_linear');
    case GL.HALF_FLOAT:
      return floatTargets || s.has('EXT_color_buffer_half_float');
    case GL.UNSIGNED_INT_10F_11F_11F_REV:
      return s.has('EXT_color_buffer_float');
    case GL.UNSIGNED_INT_5_9_9_9_REV:
      return s.has('WEBGL_render_shared_exponent');
    default:
      return internalformat !== GL.SRGB8;
  }
}

export function generateMipmap(s: ContextState, target: number): void {
  const texture = boundTexture(s, target);
  if (!texture) return;
  s.touch(texture);
  const baseLevel = parameterOf(texture, GL.TEXTURE_BASE_LEVEL);
  const faces = imageTargetsOf(target).map((face) => texture.images.get(imageKey(face, baseLevel)));
  const base = faces[0];
  if (texture.immutableLevels > 0 || !base || !canGenerate(s, base)) return;
  if (faces.some((face) => face?.width !== base.width || face.internalformat !== base.internalformat)) return;
  const lastLevel = Math.min(
    baseLevel + halvingsOf(base),
    parameterOf(texture, GL.TEXTURE_MAX_LEVEL),
    maxLevelOf(s, target),
  );
  setMipmaps(s, texture, base, baseLevel + 1, lastLevel);
}

/** For the calls that change part of an image. */
export function writeImage(s: ContextState, target: number): void {
  const texture = textureForImage(s, target);
  if (texture) s.touch(texture);
}
