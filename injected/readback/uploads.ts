import * as GL from '../../core/api/gl.ts';
import { type TextureFormat, textureFormatOf } from '../../core/api/texture-formats.ts';
import type { Image } from '../../core/format/records.ts';
import { isCubeFace, isVolume, textureForImage } from '../../core/state/rules/texture-images.ts';
import type { Recording } from '../recording/recording.ts';
import { imageAt } from '../tracking/kept-contents.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { imageShapeOf } from '../tracking/page-data.ts';
import { trackedFor } from '../tracking/tracked.ts';
import type { Texels } from './encode-texels.ts';
import { Loan, Unreadable } from './loan.ts';
import { withTexture } from './scratch.ts';
import { wholeImage } from './texture-region.ts';
import { readColor } from './textures.ts';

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

function readUploaded(
  loan: Loan,
  args: UploadArguments,
  { width, height, depth }: Image,
): { format: TextureFormat; texels: Texels } {
  const { gl, context } = loan;
  const { target, level, xoffset: x = 0, yoffset: y = 0, zoffset: z = 0 } = args;
  const texture = textureForImage(context.state, target);
  const image = imageAt(context.state, target, level);
  const format = image && textureFormatOf(image.internalformat, image.type);
  if (!texture || !image || !format) throw new Unreadable('its format is unknown to the recorder');

  if (isCubeFace(target) || (!loan.webgl2 && level > 0)) {
    // Such an image can't be read until the page has uploaded the others, so the upload is repeated elsewhere.
    return withTexture(loan, GL.TEXTURE_2D, (copy) => {
      if (args.width === undefined)
        gl.texImage2D(GL.TEXTURE_2D, 0, image.internalformat, args.format, args.type, args.source);
      else gl.texImage2D(GL.TEXTURE_2D, 0, image.internalformat, width, height, 0, args.format, args.type, args.source);
      return {
        format,
        texels: readColor(loan, wholeImage(copy, format, { target: GL.TEXTURE_2D, level: 0, width, height, depth })),
      };
    });
  }
  const region = { ...wholeImage(trackedFor(texture).handle, format, image), x, y, z, width, height, depth };
  return { format, texels: readColor(loan, region) };
}

/**
 * Runs just after an upload from an image, and reads back what it left in the texture. Decoding, flipping,
 * premultiplying and colour conversion are then done, exactly as the page's browser did them.
 */
export function readUpload(context: LiveContext, recording: Recording, args: UploadArguments): Image {
  const shape = imageShapeOf(args.source as unknown as Record<string, number>);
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
  const refused = context.holdErrors().length > 0 || context.gl.isContextLost();
  if (refused || width * height * blank.depth === 0) return { ...blank, ...shape };
  try {
    const read = Loan.during(context, (loan) => readUploaded(loan, args, blank));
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
