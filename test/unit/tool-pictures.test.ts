import { expect, test } from 'vitest';
import { pngToSend } from '../../node/mcp/shrink.ts';
import { noise } from '../support/written-capture.ts';

const picture = { width: 1000, height: 700, pixels: new Uint8Array(noise(1000 * 700 * 4, 1)) };
const charactersOf = (png: Uint8Array) => Buffer.from(png).toString('base64').length;

test('a picture that does not compress stays well within a million characters', () => {
  const { png, shown } = pngToSend(picture, 1024);
  expect(charactersOf(png)).toBeLessThan(950_000);
  expect(shown).toEqual({ width: 500, height: 350, scale: 2 });
});

test('a plain picture, or one whose size is asked for, stays whole', () => {
  const whole = { width: 1000, height: 700, scale: 1 };
  expect(pngToSend({ ...picture, pixels: picture.pixels.map(() => 7) }, 1024).shown).toEqual(whole);
  expect(pngToSend(picture, 2048).shown).toEqual(whole);
});
