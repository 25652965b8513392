import { encode } from 'fast-png';
import type { Picture } from '../../core/format/picture.ts';

export const encodePng = ({ width, height, pixels }: Picture): Uint8Array =>
  encode({ width, height, data: pixels, channels: 4, depth: 8 });

export interface PictureWithPng extends Picture {
  png(): Uint8Array;
}

export const withPng = (picture: Picture): PictureWithPng => ({ ...picture, png: () => encodePng(picture) });
