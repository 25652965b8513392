// Finds a capture's entries in a file as people pass it on: zipped again, gzipped, or unpacked and zipped as a folder.

import { Gunzip, strFromU8 } from 'fflate';
import type { Steps } from '../../steps/steps.ts';
import { join } from '../bytes.ts';
import { CaptureError, checkLimit, cutOff, quoted } from '../capture-error.ts';
import { CALLS_ENTRY, MANIFEST_ENTRY } from '../layout.ts';
import { LIMITS } from '../limits.ts';
import { Archive, STEP_BYTES, unpack } from './archive.ts';
import { type Entry, readDirectory } from './directory.ts';
import { notACapture } from './other-files.ts';

/** What macOS and Windows add to an archive, and folders. */
const CLUTTER = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)|\/$/i;
const TAR_BLOCK = 512;

const startsWith = (file: Uint8Array, text: string, at = 0): boolean =>
  strFromU8(file.subarray(at, at + text.length), true) === text;
const isZip = (file: Uint8Array): boolean => startsWith(file, file.length === 1 ? 'P' : 'PK');
const isGzip = (file: Uint8Array): boolean => startsWith(file, '\x1f\x8b');
const isTar = (file: Uint8Array): boolean => startsWith(file, 'ustar', 257);

/** A capture is compressed already, so what wraps it can't be much smaller. */
function checkGrowth(size: number, wrapped: Uint8Array): void {
  if (size <= Math.min(Math.max(128 << 20, wrapped.length * 8), LIMITS.fileBytes)) return;
  throw new CaptureError(
    'This file unpacks to far more than a packed capture would, so unpack it yourself if you trust it.',
  );
}

function* gunzip(file: Uint8Array): Steps<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  for (let at = 0; at < file.length; at += STEP_BYTES) {
    yield at / file.length;
    try {
      stream.push(file.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= file.length);
    } catch {
      throw cutOff();
    }
    const start = join(pieces.slice(0, 1));
    if (start.length >= TAR_BLOCK && !isZip(start) && !isGzip(start) && !isTar(start)) throw notACapture(start);
    checkGrowth(size, file);
  }
  if (size === 0) throw cutOff();
  return join(pieces);
}

function tarEntries(file: Uint8Array): Entry[] {
  const entries: Entry[] = [];
  const textAt = (at: number, length: number): string => strFromU8(file.subarray(at, at + length)).split('\0')[0];
  for (let at = 0; isTar(file.subarray(at)); ) {
    const size = Math.max(Number.parseInt(textAt(at + 124, 12), 8) || 0, 0);
    const packed = file.subarray(at + TAR_BLOCK, at + TAR_BLOCK + size);
    if (packed.length < size) throw cutOff();
    if (['0', ''].includes(textAt(at + 156, 1)))
      checkLimit('entries', entries.push({ name: textAt(at, 100), packed, method: 0, isEncrypted: false, size }));
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
  }
  return entries;
}

/** The entries of a capture that is in the archive as it is, or as a folder. */
function ownEntries(entries: Entry[]): Entry[] | undefined {
  const named = (name: string): Entry | undefined =>
    entries.find((entry) => entry.name === name) ?? entries.find((entry) => entry.name.endsWith(`/${name}`));
  const hasInner = entries.some(({ name }) => /\.gltape$/i.test(name));
  const mark = named(CALLS_ENTRY) ?? (hasInner ? undefined : named(MANIFEST_ENTRY));
  if (!mark) return undefined;
  const folder = mark.name.slice(0, mark.name.lastIndexOf('/') + 1);
  return entries
    .filter(({ name }) => name.startsWith(folder))
    .map((entry) => ({ ...entry, name: entry.name.slice(folder.length) }));
}

function innerFile(entries: Entry[]): Entry {
  const found =
    [/\.gltape$/i, /\.gltape\b|\.(zip|gz|tgz)$/i]
      .map((pattern) => entries.filter(({ name }) => pattern.test(name)))
      .find(({ length }) => length > 0) ?? (entries.length === 1 ? entries : []);
  if (found.length === 1) return found[0];
  if (found.length === 0)
    throw new CaptureError('This file is an archive, but not a gltape capture, and there is none in it.');
  const [first, second] = found.map(({ name }) => quoted(name));
  throw new CaptureError(
    `This archive holds ${found.length} captures, such as ${first} and ${second}, so unpack it and open one.`,
  );
}

export function* unwrap(given: Uint8Array): Steps<Archive> {
  checkLimit('fileBytes', given.length);
  let file = given;
  for (let wrappings = 0; ; wrappings++) {
    checkLimit('wrappings', wrappings);
    if (isGzip(file)) {
      file = yield* gunzip(file);
      continue;
    }
    if (!isZip(file) && !isTar(file)) throw notACapture(file);
    const entries = (isTar(file) ? tarEntries(file) : readDirectory(file)).filter(({ name }) => !CLUTTER.test(name));
    const own = ownEntries(entries);
    if (own) return new Archive(own);
    const inner = innerFile(entries);
    checkGrowth(inner.size, given);
    file = yield* unpack(inner);
  }
}
