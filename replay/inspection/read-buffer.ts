import type { BufferWrite } from '../../analysis/buffers/history.ts';
import * as GL from '../../core/api/gl.ts';
import { borrowing, boundBuffer, feedbackAside } from '../playback/borrow.ts';
import type { Player } from '../playback/player.ts';
import { endFeedbacks } from '../playback/reset.ts';

function readNow(player: Player, id: number, byteLength: number): Uint8Array | undefined {
  const { executor } = player;
  const buffer = executor?.handleOf<WebGLBuffer>(id) ?? null;
  if (!executor?.context.gl.isBuffer(buffer)) return undefined;
  const { context } = executor;
  const { gl } = context;
  const bytes = new Uint8Array(byteLength);
  const read = (): boolean => {
    const other = gl.createTransformFeedback();
    const source = boundBuffer(gl, GL.COPY_READ_BUFFER, GL.COPY_READ_BUFFER_BINDING, buffer);
    context.drainErrors();
    borrowing(gl, [...feedbackAside(gl, other), source], () => gl.getBufferSubData(GL.COPY_READ_BUFFER, 0, bytes));
    gl.deleteTransformFeedback(other);
    return context.drainErrors().length === 0;
  };
  if (read()) return bytes;
  // Chrome guards the buffers of a transform feedback until it ends, even while it is paused and not bound.
  player.disturb();
  endFeedbacks(executor);
  return read() ? bytes : undefined;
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
