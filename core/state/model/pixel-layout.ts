import * as GL from '../../api/gl.ts';
import { bytesPerPixel } from '../../api/texture-formats.ts';
import type { ContextState } from './context-state.ts';

/** Which pixel-store settings apply: those of `readPixels`, of a 2D upload, or of a 3D one. */
export type Transfer = 'pack' | 'unpack2D' | 'unpack3D';

/** How many bytes of the array or pixel buffer a transfer reaches into, skipped rows and padding included. */
export function transferByteLength(
  s: ContextState,
  transfer: Transfer,
  width: number,
  height: number,
  depth: number,
  format: number,
  type: number,
): number {
  if (width <= 0 || height <= 0 || depth <= 0) return 0;
  const pack = transfer === 'pack';
  const volume = transfer === 'unpack3D';
  const pixelBytes = bytesPerPixel(format, type);
  const alignment = s.setting(pack ? GL.PACK_ALIGNMENT : GL.UNPACK_ALIGNMENT) as number;
  const rowPixels = (s.setting(pack ? GL.PACK_ROW_LENGTH : GL.UNPACK_ROW_LENGTH) as number) || width;
  const skipPixels = s.setting(pack ? GL.PACK_SKIP_PIXELS : GL.UNPACK_SKIP_PIXELS) as number;
  const skipRows = s.setting(pack ? GL.PACK_SKIP_ROWS : GL.UNPACK_SKIP_ROWS) as number;
  const imageRows = (volume && (s.setting(GL.UNPACK_IMAGE_HEIGHT) as number)) || height;
  const skipImages = volume ? (s.setting(GL.UNPACK_SKIP_IMAGES) as number) : 0;
  const rowBytes = Math.ceil((rowPixels * pixelBytes) / alignment) * alignment;
  const rowsBeforeLast = (skipImages + depth - 1) * imageRows + skipRows + height - 1;
  return rowsBeforeLast * rowBytes + (skipPixels + width) * pixelBytes;
}
