import type { BufferWrite } from '../../analysis/buffers/history.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import { readBufferBytes } from '../../gl/context/read-buffer.ts';
import type { Player } from '../playback/player.ts';
import { endFeedbacks } from '../playback/reset.ts';

function readNow(player: Player, id: number, byteLength: number): Uint8Array | undefined {
  const { executor } = player;
  const buffer = executor?.handleOf<WebGLBuffer>(id) ?? null;
  if (!executor?.context.gl.isBuffer(buffer)) return undefined;
  const { context } = executor;
  const read = (): Uint8Array | undefined => {
    context.drainErrors();
    const bytes = borrow(context, (borrowed) => readBufferBytes(borrowed, buffer as WebGLBuffer, byteLength));
    return context.drainErrors().length === 0 ? bytes : undefined;
  };
  const bytes = read();
  if (bytes) return bytes;
  // Chrome guards the buffers of a transform feedback until it ends, even while it is paused and not bound.
  player.disturb();
  endFeedbacks(executor);
  return read();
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
