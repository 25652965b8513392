import { enumName } from '../api/enum-names.ts';
import * as GL from '../api/gl.ts';
import { CHANNELS, hasDepth, SIZED_FORMATS, textureFormatOf } from '../api/texture-formats.ts';
import type { ContextState } from './model/context-state.ts';
import type { Attachment, GlObject } from './model/objects.ts';
import { type Aspect, aspectsAt, isDrawnTo } from './rules/paints.ts';
import { imageKey, isCubeFace } from './rules/texture-images.ts';
import type { StateCursor } from './state-cursor.ts';

/** One two-dimensional image: of a texture, a renderbuffer or a canvas. */
export interface ImageRef {
  context: number;
  /** 0 is the canvas. */
  object: number;
  level?: number;
  /** A layer, or a cube map's face from 0 to 5. */
  layer?: number;
  /** Left out, the first that the image has. */
  aspect?: Aspect;
}

export interface ImageFacts {
  /** The texture's target, RENDERBUFFER, or 0 for the canvas. */
  target: number;
  width: number;
  height: number;
  layers: number;
  samples: number;
  /** The format's name, as the page gave it. */
  format: string;
  /** The WebGL 2 format that holds the same. */
  sized: number;
  aspects: Aspect[];
  /** How its colours are given: 8-bit ones as their stored bytes, and other normalized ones as floats. */
  values: 'bytes' | 'float' | 'int' | 'uint';
  channels: number;
  srgb: boolean;
}

/** By format, and then by type. */
const SIZED_TWINS: Record<number, Record<number, number | undefined> | undefined> = {
  [GL.RGBA]: { [GL.FLOAT]: GL.RGBA32F, [GL.HALF_FLOAT]: GL.RGBA16F },
  [GL.RGB]: { [GL.FLOAT]: GL.RGB32F, [GL.HALF_FLOAT]: GL.RGB16F },
  [GL.SRGB]: { [GL.UNSIGNED_BYTE]: GL.SRGB8 },
  [GL.SRGB_ALPHA_EXT]: { [GL.UNSIGNED_BYTE]: GL.SRGB8_ALPHA8 },
  [GL.DEPTH_COMPONENT]: { [GL.UNSIGNED_SHORT]: GL.DEPTH_COMPONENT16, [GL.UNSIGNED_INT]: GL.DEPTH_COMPONENT24 },
  [GL.DEPTH_STENCIL]: { [GL.UNSIGNED_INT_24_8]: GL.DEPTH24_STENCIL8, 0: GL.DEPTH24_STENCIL8 },
};

/** What WebGL 2 calls a format that WebGL 1 has by an extension. Any other stays as it is. */
export const sizedFormatOf = (internalformat: number, type = 0): number =>
  SIZED_TWINS[internalformat]?.[type === GL.HALF_FLOAT_OES ? GL.HALF_FLOAT : type] ?? internalformat;

const BYTE_TYPES = [GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT_5_6_5, GL.UNSIGNED_SHORT_4_4_4_4, GL.UNSIGNED_SHORT_5_5_5_1];

function formatFacts(
  internalformat: number,
  type = 0,
): Omit<ImageFacts, 'target' | 'width' | 'height' | 'layers' | 'samples'> {
  const sized = sizedFormatOf(internalformat, type);
  const known = textureFormatOf(internalformat, type) ?? SIZED_FORMATS[sized];
  const name = enumName(internalformat);
  const format = type && !SIZED_FORMATS[internalformat] && known ? `${name} ${enumName(type)}` : name;
  if (internalformat === GL.STENCIL_INDEX8)
    return { format, sized, aspects: ['stencil'], values: 'uint', channels: 1, srgb: false };
  if (!known) {
    const values = /FLOAT|SIGNED|11_EAC/.test(name) ? 'float' : 'bytes';
    return { format, sized, aspects: ['color'], values, channels: 4, srgb: name.includes('SRGB') };
  }
  return {
    format,
    sized,
    aspects: !hasDepth(known) ? ['color'] : known.format === GL.DEPTH_STENCIL ? ['depth', 'stencil'] : ['depth'],
    values: known.sampled === 'float' && BYTE_TYPES.includes(known.types[0]) ? 'bytes' : known.sampled,
    channels: CHANNELS[known.format] ?? 4,
    srgb: !!known.srgb,
  };
}

/** Undefined when the object has no such image. The canvas is `null`, and `attributes` are its context's. */
export function imageFactsOf(
  state: ContextState,
  object: GlObject | null | undefined,
  { level = 0, layer = 0 }: Pick<ImageRef, 'level' | 'layer'>,
  attributes: { alpha: boolean; depth: boolean; stencil: boolean; antialias: boolean },
): ImageFacts | undefined {
  if (object === null) {
    const { alpha, depth, stencil, antialias } = attributes;
    const aspects = (['color', depth && 'depth', stencil && 'stencil'] as const).filter((aspect) => aspect !== false);
    const samples = antialias ? Math.min(4, state.limits.samples || 4) : 0;
    return { ...formatFacts(alpha ? GL.RGBA8 : GL.RGB8), ...state.size.value, target: 0, layers: 1, samples, aspects };
  }
  if (object?.kind === 'renderbuffer' && object.storage.value) {
    const { internalformat, ...size } = object.storage.value;
    return { ...formatFacts(internalformat), ...size, target: GL.RENDERBUFFER, layers: 1 };
  }
  if (object?.kind !== 'texture') return undefined;
  const isCube = object.target === GL.TEXTURE_CUBE_MAP;
  const image = object.images.get(imageKey(isCube ? GL.TEXTURE_CUBE_MAP_POSITIVE_X + layer : object.target, level));
  const layers = isCube ? 6 : (image?.depth ?? 0);
  if (!image || layer >= layers) return undefined;
  return {
    ...formatFacts(image.internalformat, image.type),
    target: object.target,
    width: image.width,
    height: image.height,
    layers,
    samples: 0,
  };
}

export const refOfAttachment = (
  context: number,
  { object, target, level, layer }: Attachment,
  aspect: Aspect,
): ImageRef => ({
  context,
  object: object.id,
  level,
  layer: isCubeFace(target) ? target - GL.TEXTURE_CUBE_MAP_POSITIVE_X : layer,
  aspect,
});

export const isSameImage = (a: ImageRef, b: ImageRef): boolean =>
  a.context === b.context &&
  a.object === b.object &&
  (a.level ?? 0) === (b.level ?? 0) &&
  (a.layer ?? 0) === (b.layer ?? 0);

export const isSameAspect = (a: ImageRef, b: ImageRef): boolean =>
  isSameImage(a, b) && (a.aspect ?? 'color') === (b.aspect ?? 'color');

export interface DrawTarget {
  image: ImageRef;
  /** The number of a colour attachment. */
  drawBuffer?: number;
  /** False when `drawBuffers` leaves it out. */
  isDrawn: boolean;
}

/** The images of the draw framebuffer: colours first, then depth, then stencil. The canvas may lack the last two. */
export function drawTargetsOf(state: ContextState, context: number): DrawTarget[] {
  const framebuffer = state.drawFramebuffer.value;
  const isDrawn = (drawBuffer: number): boolean => isDrawnTo(state, drawBuffer);
  if (framebuffer === state.canvas) {
    return [
      { image: { context, object: 0, aspect: 'color' }, drawBuffer: 0, isDrawn: isDrawn(0) },
      ...aspectsAt(GL.DEPTH_STENCIL_ATTACHMENT).map((aspect) => ({
        image: { context, object: 0, aspect },
        isDrawn: true,
      })),
    ];
  }
  const rank = (point: number): number => (point === GL.DEPTH_STENCIL_ATTACHMENT ? GL.DEPTH_ATTACHMENT : point);
  return [...framebuffer.attachments]
    .sort(([a], [b]) => rank(a) - rank(b))
    .flatMap(([point, { value }]): DrawTarget[] => {
      if (!value) return [];
      if (rank(point) >= GL.DEPTH_ATTACHMENT)
        return aspectsAt(point).map((aspect) => ({ image: refOfAttachment(context, value, aspect), isDrawn: true }));
      const drawBuffer = point - GL.COLOR_ATTACHMENT0;
      return [{ image: refOfAttachment(context, value, 'color'), drawBuffer, isDrawn: isDrawn(drawBuffer) }];
    });
}

/** The image that stands for the draw framebuffer: the first that is drawn to. */
export function mainTargetOf(state: ContextState, context: number): ImageRef | undefined {
  const targets = drawTargetsOf(state, context);
  return (targets.find(({ image, isDrawn }) => isDrawn || image.object === 0) ?? targets[0])?.image;
}

export function factsAt(cursor: StateCursor, image: ImageRef): ImageFacts | undefined {
  const state = cursor.contexts[image.context];
  const object = image.object === 0 ? null : cursor.objects.get(image.object);
  return state && imageFactsOf(state, object, image, cursor.capture.manifest.contexts[image.context].attributes);
}
