import type { Texels } from './texels.ts';

/** For each texel of two images of one size: 1 where they differ. NaN is the same as NaN. */
export function differingTexels(a: Texels, b: Texels): Uint8Array {
  const differs = new Uint8Array(a.length / 4);
  for (let at = 0; at < a.length; at++) if (!Object.is(a[at], b[at])) differs[at >> 2] = 1;
  return differs;
}
