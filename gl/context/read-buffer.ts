import * as GL from '../../core/api/gl.ts';
import type { BorrowedContext } from './borrowed-context.ts';

/** For WebGL 2. Any buffer, of indices too, can be bound for copying. */
export function readBufferBytes(borrowed: BorrowedContext, buffer: WebGLBuffer, byteLength: number): Uint8Array {
  const bytes = new Uint8Array(byteLength);
  borrowed.bindNewFeedback();
  borrowed.bindBuffer(GL.COPY_READ_BUFFER, buffer);
  borrowed.gl.getBufferSubData(GL.COPY_READ_BUFFER, 0, bytes);
  return bytes;
}
