import * as GL from '../../api/gl.ts';
import { PIXEL_TYPES } from '../../api/texture-formats.ts';
import type { Data } from '../../format/records.ts';
import type { ContextState } from '../model/context-state.ts';
import type { ImageShape } from '../model/objects.ts';
import { transferByteLength } from '../model/pixel-layout.ts';
import { boundBuffer, rangeFits } from './buffers.ts';

/** An array, an image, an offset into the pixel buffer, or nothing. */
export type UploadSource = Data | ImageShape | number | null;

export interface Upload {
  volume: boolean;
  width: number;
  height: number;
  depth: number;
  format: number;
  type: number;
  source: UploadSource;
  srcOffset?: number;
}

/** Whether GL can take an upload's texels from its source, under the unpack settings. */
export function sourceFits(
  s: ContextState,
  { volume, width, height, depth, format, type, source, srcOffset }: Upload,
): boolean {
  const pixelBuffer = boundBuffer(s, GL.PIXEL_UNPACK_BUFFER);
  const pixelType = PIXEL_TYPES[type];
  if (!pixelType || (typeof source === 'number') !== (pixelBuffer !== null)) return false;
  if (source === null) return true;

  const setting = (pname: number): number => s.setting(pname) as number;
  const right = setting(GL.UNPACK_SKIP_PIXELS) + width;
  const bottom = setting(GL.UNPACK_SKIP_ROWS) + height;
  const imageRows = setting(GL.UNPACK_IMAGE_HEIGHT) || height;
  if (typeof source === 'object' && 'source' in source) {
    return right <= source.width && bottom + (depth - 1) * imageRows <= source.height;
  }

  const converts = s.setting(GL.UNPACK_FLIP_Y_WEBGL) || s.setting(GL.UNPACK_PREMULTIPLY_ALPHA_WEBGL);
  if (converts && (volume || typeof source === 'number')) return false;
  if (right > (setting(GL.UNPACK_ROW_LENGTH) || width) || (volume && bottom > imageRows)) return false;
  const needed = transferByteLength(s, volume ? 'unpack3D' : 'unpack2D', width, height, depth, format, type);
  if (typeof source === 'number') {
    return (
      source >= 0 && source % Math.min(pixelType.bytes, 4) === 0 && source + needed <= (pixelBuffer?.byteLength ?? 0)
    );
  }
  const array = source.type === 'Uint8ClampedArray' ? 'Uint8Array' : source.type;
  const halves = array === 'Float16Array' && (type === GL.HALF_FLOAT || type === GL.HALF_FLOAT_OES);
  if ((array !== pixelType.array && !halves) || type === GL.FLOAT_32_UNSIGNED_INT_24_8_REV) return false;
  return rangeFits(source, srcOffset) && source.byteLength >= needed;
}
