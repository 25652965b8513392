import * as GL from '../../core/api/gl.ts';
import type { BufferWrite } from '../../core/buffers/history.ts';
import { borrowing, boundBuffer, feedbackAside } from '../borrow.ts';
import type { Player } from '../player.ts';

function readNow({ executor }: Player, id: number, byteLength: number): Uint8Array | undefined {
  const buffer = executor?.handleOf<WebGLBuffer>(id) ?? null;
  const gl = executor?.context.gl;
  if (!gl?.isBuffer(buffer)) return undefined;
  const bytes = new Uint8Array(byteLength);
  const other = gl.createTransformFeedback();
  const changes = [
    ...feedbackAside(gl, other),
    boundBuffer(gl, GL.COPY_READ_BUFFER, GL.COPY_READ_BUFFER_BINDING, buffer),
  ];
  borrowing(gl, changes, () => gl.getBufferSubData(GL.COPY_READ_BUFFER, 0, bytes));
  gl.deleteTransformFeedback(other);
  return bytes;
}

/** A buffer's bytes after a write by the GPU. The player moves only if it is not between that write and `until`. */
export function readBuffer(player: Player, id: number, write: BufferWrite, until: number): Uint8Array {
  const isBetween = player.next > write.position && player.next <= until;
  const bytes =
    (isBetween ? readNow(player.seekPosition(player.next), id, write.byteLength) : undefined) ??
    readNow(player.seekPosition(write.position + 1), id, write.byteLength);
  if (bytes) return bytes;
  throw new Error(
    `Buffer ${id} can't be read: it was deleted, or its context lost, before call ${write.call} wrote it.`,
  );
}
