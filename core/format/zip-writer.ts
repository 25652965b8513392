import { Zip, ZipPassThrough } from 'fflate';
import { join, sizeOf } from './bytes.ts';

// Browsers and Node both have it. It is taken before a page can replace it.
const { CompressionStream } = globalThis as unknown as {
  CompressionStream: new (
    format: 'deflate-raw',
  ) => {
    writable: { getWriter(): { write(bytes: Uint8Array): Promise<void>; close(): Promise<void> } };
    readable: { getReader(): { read(): Promise<{ value?: Uint8Array<ArrayBuffer> }> } };
  };
};

const STEP_BYTES = 1 << 20;
const SAMPLE_BYTES = 1 << 13;
/** Weaker compression is slow, and its output would be held beside the input and the finished file. */
const WORTHWHILE_RATIO = 0.7;
const DEFLATED = 8;
// A zip can't date an entry before 1980, where a page's faked clock may stand.
const ENTRY_DATE = '2000-01-01T12:00:00';

type OnStep = (bytes: Uint8Array) => unknown;

async function inSteps(pieces: Uint8Array[], onStep: OnStep): Promise<void> {
  for (const piece of pieces)
    for (let at = 0; at < piece.length; at += STEP_BYTES) await onStep(piece.subarray(at, at + STEP_BYTES));
}

async function deflate(bytes: Uint8Array, onStep?: OnStep): Promise<Uint8Array<ArrayBuffer>[]> {
  const { writable, readable } = new CompressionStream('deflate-raw');
  const [writer, reader] = [writable.getWriter(), readable.getReader()];
  const output: Uint8Array<ArrayBuffer>[] = [];
  const collect = async (): Promise<void> => {
    for (let next = await reader.read(); next.value; next = await reader.read()) output.push(next.value);
  };
  const feed = inSteps([bytes], (step) => writer.write(step).then(() => onStep?.(step)));
  await Promise.all([collect(), feed.then(() => writer.close())]);
  return output;
}

/** Deflating noise takes the longest and saves nothing, so large entries are tried in a few places first. */
async function worthDeflating(bytes: Uint8Array): Promise<boolean> {
  if (bytes.length < STEP_BYTES) return true;
  const sample = join(
    [1, 3, 5, 7].map((eighth) => bytes.subarray((bytes.length >>> 3) * eighth).subarray(0, SAMPLE_BYTES)),
  );
  return sizeOf(await deflate(sample)) < sample.length * WORTHWHILE_RATIO;
}

/** fflate lays the zip out. The platform deflates, which keeps a compressor out of every page's recorder. */
export class ZipWriter {
  readonly #output: Uint8Array[] = [];
  readonly #zip = new Zip((error, chunk) => {
    if (error) throw error;
    this.#output.push(chunk);
  });

  /** `bytes` is `pieces` joined. Only the pieces are kept, so that the joined copy can go. */
  async add(name: string, bytes: Uint8Array, pieces: Uint8Array[], onStep: (count: number) => unknown): Promise<void> {
    const entry = new ZipPassThrough(name);
    const isDeflated = await worthDeflating(bytes);
    entry.mtime = ENTRY_DATE;
    // Pushing still counts the bytes and their checksum.
    if (isDeflated) Object.assign(entry, { compression: DEFLATED, process() {} });
    this.#zip.add(entry);
    const push: OnStep = (step) => {
      entry.push(step);
      return onStep(step.length);
    };
    if (isDeflated) for (const chunk of await deflate(bytes, push)) entry.ondata(null, chunk, false);
    else await inSteps(pieces, push);
    entry.push(new Uint8Array(0), true);
    if (isDeflated) entry.ondata(null, new Uint8Array(0), true);
  }

  finish(): Uint8Array<ArrayBuffer> {
    this.#zip.end();
    return join(this.#output.splice(0));
  }
}
