import { strFromU8, unzipSync } from 'fflate';
import { CaptureError, damaged } from './capture-error.ts';

/** The most that one entry, and all entries together, may unpack to. */
const MAX_ENTRY_BYTES = 2 ** 31 - 1;
const MAX_UNPACKED_BYTES = 2 ** 33;
/** Deflate can't shrink data by more than this. */
const MAX_DEFLATE_RATIO = 1032;

/** The entries of a zip, unpacked on demand. */
export class Archive {
  readonly #file: Uint8Array;
  /** Each entry's unpacked size. */
  readonly sizes = new Map<string, number>();

  constructor(file: Uint8Array) {
    if (file.length === 0) throw new CaptureError('This file is empty, so it is not a gltape capture.');
    if (file[0] !== 0x50 || (file.length > 1 && file[1] !== 0x4b)) {
      throw new CaptureError('This file is not a gltape capture: a capture is a zip archive, and this is not.');
    }
    this.#file = file;
    let total = 0;
    try {
      unzipSync(file, {
        filter: ({ name, size, originalSize }) => {
          if (this.sizes.has(name) || size > file.length || originalSize > size * MAX_DEFLATE_RATIO) {
            throw damaged('its list of entries is not consistent');
          }
          total += originalSize;
          if (originalSize > MAX_ENTRY_BYTES || total > MAX_UNPACKED_BYTES) {
            throw new CaptureError(
              'This capture is too large: the limits are 2 GB for an entry and 8 GB in all, unpacked.',
            );
          }
          this.sizes.set(name, originalSize);
          return false;
        },
      });
    } catch (error) {
      if (error instanceof CaptureError) throw error;
      throw new CaptureError(
        'This file is truncated: the end of its zip archive is missing, as after an unfinished download or copy.',
      );
    }
  }

  read(name: string): Uint8Array {
    if (!this.sizes.has(name)) throw damaged(`${name} is missing`);
    try {
      const bytes = unzipSync(this.#file, { filter: (entry) => entry.name === name })[name];
      // Typed views need an aligned start.
      return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    } catch {
      throw damaged(`${name} can't be unpacked`);
    }
  }
}

export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(strFromU8(bytes));
  } catch {
    return undefined;
  }
}
