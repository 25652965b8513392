import { encode } from 'fast-png';
import type { Picture } from '../../core/format/picture.ts';

export const encodePng = ({ width, height, pixels }: Picture): Uint8Array =>
  encode({ width, height, data: pixels, channels: 4, depth: 8 });

export interface PictureWithPng extends Picture {
  png(): Uint8Array;
}

export function withPng({ width, height, pixels }: Picture): PictureWithPng {
  return { width, height, pixels, png: () => encodePng({ width, height, pixels }) };
}
