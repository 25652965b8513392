import type { Capture } from '../../../core/format/capture.ts';
import type { Data } from '../../../core/format/records.ts';
import type { BufferHistory, BufferWrite } from '../../buffers/history.ts';
import { dataOfWrite, isGpuWrite } from '../../buffers/history.ts';

interface Mirror {
  /** How many writes it has taken. */
  version: number;
  bytes: Uint8Array | undefined;
  /** The bytes are the capture's own, and must be copied before they change. */
  isShared: boolean;
}

/**
 * The buffers' bytes during one pass through a capture. Each write is applied once, in place, where `BufferContents`,
 * whose answers must last, would copy the whole buffer for it.
 */
export class BufferMirror {
  /** Writes before this tape position count. It only grows. */
  position = 0;
  readonly history: BufferHistory;
  readonly #capture: Capture;
  readonly #mirrors = new Map<number, Mirror>();

  constructor(capture: Capture, history: BufferHistory) {
    this.#capture = capture;
    this.history = history;
  }

  /** Undefined for a buffer that the GPU has written. They hold until the position moves. */
  bytesOf(buffer: number): Uint8Array | undefined {
    return this.#caughtUp(buffer).bytes;
  }

  /** It differs whenever the bytes may. */
  versionOf(buffer: number): number {
    return this.#caughtUp(buffer).version;
  }

  /** The write that put a byte there. Of very many small writes, only the latest are searched. */
  writeOf(buffer: number, offset: number): BufferWrite | undefined {
    const version = this.versionOf(buffer);
    const writes = this.history.get(buffer)?.slice(Math.max(0, version - 64), version) ?? [];
    return writes.findLast(
      (write) => write.kind === 'bufferData' || (offset >= write.offset && offset < write.offset + write.length),
    );
  }

  /** What an upload gave. */
  dataOf(write: BufferWrite): Data | undefined {
    return dataOfWrite(this.#capture, write);
  }

  #caughtUp(buffer: number): Mirror {
    const writes = this.history.get(buffer) ?? [];
    const mirror = this.#mirrors.get(buffer) ?? { version: 0, bytes: new Uint8Array(), isShared: false };
    this.#mirrors.set(buffer, mirror);
    for (; writes[mirror.version]?.position < this.position; mirror.version++) {
      const write = writes[mirror.version];
      const data = this.dataOf(write);
      if (isGpuWrite(write)) mirror.bytes = undefined;
      else if (write.length === write.byteLength)
        Object.assign(mirror, { bytes: data?.bytes ?? new Uint8Array(write.length), isShared: !!data });
      else if (mirror.bytes && data) {
        if (mirror.isShared) Object.assign(mirror, { bytes: mirror.bytes.slice(), isShared: false });
        mirror.bytes.set(data.bytes, write.offset);
      }
    }
    return mirror;
  }
}
