import { PIXEL_STORE } from '../../core/api/settings.ts';
import { type TextureFormat, textureFormatOf } from '../../core/api/texture-formats.ts';
import type { Image } from '../../core/format/records.ts';
import type { TextureImage } from '../../core/state/model/objects.ts';
import {
  bindingTargetOf,
  imageTargetsOf,
  isCubeFace,
  isVolume,
  textureForImage,
} from '../../core/state/rules/texture-images.ts';
import { type BorrowedContext, borrow } from '../../gl/context/borrowed-context.ts';
import { Unreadable } from '../../gl/context/gl-context.ts';
import { withTexture } from '../../gl/context/scratch.ts';
import type { Texels } from '../../gl/images/encode-texels.ts';
import { wholeImage } from '../../gl/images/texture-region.ts';
import { readColor } from '../../gl/images/textures.ts';
import { uploadShapeOf } from '../readback/upload-size.ts';
import { ElementUpload } from '../tracking/element-upload.ts';
import { imageAt } from '../tracking/kept-contents.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { trackedFor } from '../tracking/tracked.ts';
import type { Recording } from './recording.ts';

/** The arguments of a `texImage` or `texSubImage` call with an image source, by name. */
export interface UploadArguments {
  target: number;
  level: number;
  format: number;
  type: number;
  source: TexImageSource;
  xoffset?: number;
  yoffset?: number;
  zoffset?: number;
  width?: number;
  height?: number;
  depth?: number;
}

/** Repeats it at level 0 of the bound texture. A browser converts a video differently for each target and function. */
function repeatUpload(context: LiveContext, args: UploadArguments, image: TextureImage): void {
  const { target, xoffset, yoffset, width, height, format, type, source } = args;
  const { internalformat } = image;
  const faces = imageTargetsOf(bindingTargetOf(target));
  borrow(context, (borrowed) => {
    borrowed.resetSettings(PIXEL_STORE);
    for (const face of faces)
      borrowed.gl.texImage2D(face, 0, internalformat, image.width, image.height, 0, format, type, null);
  });
  if (source instanceof ElementUpload) {
    source.run(target, internalformat);
    return;
  }
  const size = width === undefined ? [] : [width, height];
  const [upload, where] =
    xoffset === undefined
      ? [context.gl.texImage2D, [internalformat, ...size, ...(size.length > 0 ? [0] : [])]]
      : [context.gl.texSubImage2D, [xoffset, yoffset, ...size]];
  Reflect.apply(upload, context.gl, [target, 0, ...where, format, type, source]);
}

function readUploaded(
  borrowed: BorrowedContext<LiveContext>,
  args: UploadArguments,
  { width, height, depth }: Image,
): { format: TextureFormat; texels: Texels } {
  const { context } = borrowed;
  const { target, level, xoffset: x = 0, yoffset: y = 0, zoffset: z = 0 } = args;
  const texture = textureForImage(context.state, target);
  const image = imageAt(context.state, target, level);
  const format = image && textureFormatOf(image.internalformat, image.type);
  if (!texture || !image || !format) throw new Unreadable('its format is unknown to the recorder');

  const read = (from: WebGLTexture, level: number) => ({
    format,
    texels: readColor(borrowed, { ...wholeImage(from, format, { ...image, level }), x, y, z, width, height, depth }),
  });
  if (!isCubeFace(target) && (borrowed.webgl2 || level === 0)) return read(trackedFor(texture).handle, level);
  // Such an image can't be read until the page has uploaded the others, so the upload is repeated elsewhere.
  return withTexture(borrowed, bindingTargetOf(target), (copy) => {
    repeatUpload(context, args, image);
    return read(copy, 0);
  });
}

/**
 * Runs just after an upload from an image, and reads back what it left in the texture. Decoding, flipping,
 * premultiplying and colour conversion are then done, exactly as the page's browser did them.
 */
export function readUpload(context: LiveContext, recording: Recording, args: UploadArguments): Image {
  const shape = uploadShapeOf(context, args.source);
  const { width = shape.width, height = shape.height, format, type } = args;
  const blank: Image = {
    source: shape.source,
    width,
    height,
    depth: isVolume(args.target) ? (args.depth ?? 1) : 1,
    format,
    type,
    bytes: null,
  };
  const [error] = context.holdErrors();
  if (error) return { ...blank, ...shape, type: error };
  if (context.gl.isContextLost() || width * height * blank.depth === 0) return { ...blank, ...shape };
  try {
    const read = borrow(context, (borrowed) => readUploaded(borrowed, args, blank));
    if (context.drainErrors().length > 0) throw new Unreadable('GL refused to read them back');
    return {
      ...blank,
      format: read.format.format,
      type: read.format.types[0],
      bytes: new Uint8Array(read.texels.buffer),
    };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    recording.note(
      context,
      `The texels of the image uploaded at call ${recording.calls} are missing: ${error.message}.`,
    );
    return { ...blank, ...shape };
  }
}
