import { encode } from 'fast-png';
import { join } from '../../core/format/bytes.ts';
import type { Picture } from '../../core/format/picture.ts';

/** The signature and IHDR. */
const HEAD_BYTES = 33;
/** Whole chunks, with their lengths and CRCs. Readers that lack cICP take the other two. */
const DISPLAY_P3_CHUNKS = {
  cICP: '00000004634943500c0d00016e03e3ef',
  cHRM: '000000206348524d00007a2600008084000109a000007d000000678400010d8800003a9800001770f1f8ca57',
  gAMA: '0000000467414d410000b18f0bfc6105',
};

/** The bytes stay as they are, and the file names their colour space. */
export function encodePng({ width, height, pixels, colorSpace }: Picture): Uint8Array {
  const file = encode({ width, height, data: pixels, channels: 4, depth: 8 });
  if (!colorSpace) return file;
  const digits = Object.values(DISPLAY_P3_CHUNKS).join('').match(/../g) ?? [];
  const chunks = Uint8Array.from(digits, (pair) => Number.parseInt(pair, 16));
  return join([file.subarray(0, HEAD_BYTES), chunks, file.subarray(HEAD_BYTES)]);
}

export interface PictureWithPng extends Picture {
  png(): Uint8Array;
}

export function withPng({ width, height, pixels, colorSpace }: Picture): PictureWithPng {
  const picture = { width, height, pixels, ...(colorSpace && { colorSpace }) };
  return { ...picture, png: () => encodePng(picture) };
}
