import { compressedByteLength, compressedFormatOf } from '../../core/api/compressed-formats.ts';
import * as GL from '../../core/api/gl.ts';
import { hasDepth, SIZED_FORMATS, type TextureFormat, textureFormatOf } from '../../core/api/texture-formats.ts';
import type { Attachment, SamplerObject, TextureImage, TextureObject } from '../../core/state/model/objects.ts';
import { imageKey, isVolume } from '../../core/state/rules/texture-images.ts';
import { SAMPLING_PARAMETERS } from '../../core/state/rules/textures.ts';
import { attachmentPointOf } from '../../gl/context/scratch-target.ts';
import type { Texels } from '../../gl/images/encode-texels.ts';
import { wholeImage } from '../../gl/images/texture-region.ts';
import { readColor } from '../../gl/images/textures.ts';
import { withSiblings } from '../readback/siblings.ts';
import { readDepthSurface, type Surface } from '../readback/surfaces.ts';
import { compressedImages } from '../tracking/kept-contents.ts';
import { trackedFor } from '../tracking/tracked.ts';
import { type ContextSnapshot, isAllZeros } from './context-snapshot.ts';
import { holdingsOf, readHeld, writeAttachment } from './framebuffers.ts';
import { paint } from './paint.ts';

const sizeOf = ({ target, width, height, depth }: TextureImage): number[] =>
  isVolume(target) ? [width, height, depth] : [width, height];
const isEmpty = ({ width, height, depth }: TextureImage): boolean => width * height * depth === 0;

export function writeParameters({ out }: ContextSnapshot, object: TextureObject | SamplerObject): void {
  const [setter, subject] =
    object.kind === 'texture' ? ['texParameter', object.target] : ['samplerParameter', object.id];
  for (const [pname, { value }] of object.parameters) {
    out.call(`${setter}${SAMPLING_PARAMETERS.get(pname)?.float ? 'f' : 'i'}`, subject, pname, value);
  }
}

function writeCompressed({ out }: ContextSnapshot, texture: TextureObject, image: TextureImage): void {
  const { target, level, internalformat, width, height, depth } = image;
  const size = sizeOf(image);
  const uploads = compressedImages.get(image);
  const format = compressedFormatOf(internalformat);
  if (format && texture.immutableLevels === 0) {
    const bytes = uploads?.whole ?? new Uint8Array(compressedByteLength(format, width, height, depth));
    out.call(`compressedTexImage${size.length}D`, target, level, internalformat, ...size, 0, bytes);
  }
  for (const { box, bytes } of uploads?.parts.values() ?? []) {
    out.call(`compressedTexSubImage${size.length}D`, target, level, ...box, internalformat, bytes);
  }
}

function writeImage(
  snapshot: ContextSnapshot,
  texture: TextureObject,
  image: TextureImage,
  format: TextureFormat,
): void {
  const { out, borrowed } = snapshot;
  const { target, level, internalformat } = image;
  const size = sizeOf(image);
  const read = (): Texels | false => {
    const texels = withSiblings(borrowed, texture, image, format, () =>
      readColor(borrowed, wholeImage(trackedFor(texture).handle, format, image)),
    );
    return !isAllZeros(texels) && texels;
  };
  const found = hasDepth(format) || texture.deleted || isEmpty(image) ? undefined : snapshot.contentsOf(texture, read);
  const source = [format.format, format.types[0], found || null];
  if (texture.immutableLevels === 0)
    out.call(`texImage${size.length}D`, target, level, internalformat, ...size, 0, ...source);
  else if (source[2]) out.call(`texSubImage${size.length}D`, target, level, ...size.map(() => 0), ...size, ...source);
}

function paintLayer(
  snapshot: ContextSnapshot,
  format: TextureFormat,
  attachment: Attachment,
  read: () => Surface,
): void {
  const { out } = snapshot;
  const surface = snapshot.contentsOf(attachment.object, read);
  if (surface) paint(out, surface, () => writeAttachment(out, attachmentPointOf(format.format), attachment));
}

function paintDepthImage(
  snapshot: ContextSnapshot,
  object: TextureObject,
  image: TextureImage,
  format: TextureFormat,
): void {
  const region = wholeImage(trackedFor(object).handle, format, image);
  for (let layer = 0; layer < image.depth; layer++) {
    paintLayer(snapshot, format, { object, target: image.target, level: image.level, layer, views: 0 }, () =>
      withSiblings(snapshot.borrowed, object, image, format, () =>
        readDepthSurface(snapshot.borrowed, { ...region, z: layer }),
      ),
    );
  }
}

const SIZED_TWINS: Record<number, number | undefined> = { [GL.RGBA]: GL.RGBA8, [GL.RGB]: GL.RGB8 };

/** Nothing but the framebuffers that hold it can use a deleted texture, so only its attached images matter. */
function paintDeleted(snapshot: ContextSnapshot, texture: TextureObject): void {
  for (const holding of holdingsOf(snapshot, texture)) {
    const { attachment } = holding;
    const image = texture.images.get(imageKey(attachment.target, attachment.level));
    const format = image && textureFormatOf(image.internalformat, image.type);
    if (!image || !format || isEmpty(image)) continue;
    const { internalformat, type, width, height } = image;
    const sized = SIZED_FORMATS[internalformat]
      ? internalformat
      : type === GL.UNSIGNED_BYTE
        ? SIZED_TWINS[internalformat]
        : undefined;
    paintLayer(snapshot, format, attachment, () => readHeld(snapshot, holding, sized, width, height));
  }
}

export function writeTexture(snapshot: ContextSnapshot, texture: TextureObject): void {
  const { out } = snapshot;
  if (texture.target === 0) return;
  const images = [...texture.images.values()].map((image) => ({
    image,
    format: textureFormatOf(image.internalformat, image.type),
  }));
  out.call('bindTexture', texture.target, texture.id);
  out.call('pixelStorei', GL.UNPACK_ALIGNMENT, 1);
  if (texture.immutableLevels > 0) {
    const [{ image }] = images;
    out.call(
      `texStorage${sizeOf(image).length}D`,
      texture.target,
      texture.immutableLevels,
      image.internalformat,
      ...sizeOf(image),
    );
  }
  for (const { image, format } of images) {
    if (format) writeImage(snapshot, texture, image, format);
    else writeCompressed(snapshot, texture, image);
  }
  writeParameters(snapshot, texture);

  if (texture.deleted) paintDeleted(snapshot, texture);
  else
    for (const { image, format } of images)
      if (format && hasDepth(format) && !isEmpty(image)) paintDepthImage(snapshot, texture, image, format);
}
