import type { Picture } from '../../core/format/picture.ts';
import { plural } from '../../core/text/numbers.ts';
import type { Mismatch } from '../playback/mismatch.ts';

/** The steps of 255 by which two renderers can differ in a channel when both are right. */
const ROUNDING = 2;
/** In this order, since Chrome also calls itself Safari, and Android calls itself Linux. */
const BROWSERS = ['Firefox', 'Chrome', 'Safari'];
const SYSTEMS = ['Android', 'iPhone', 'iPad', 'Windows', 'Mac OS', 'CrOS', 'Linux'];

export type PictureDifference = Required<Pick<Mismatch, 'differingPixels' | 'farPixels'>>;

export function measureDifference(replayed: Picture, shown: Picture): PictureDifference {
  const all = shown.width * shown.height;
  if (replayed.width !== shown.width || replayed.height !== shown.height)
    return { differingPixels: all, farPixels: all };
  const counts = { differingPixels: 0, farPixels: 0 };
  for (let at = 0; at < all * 4; at += 4) {
    let most = 0;
    for (let n = at; n < at + 4; n++) most = Math.max(most, Math.abs(replayed.pixels[n] - shown.pixels[n]));
    if (most > 0) counts.differingPixels++;
    if (most > ROUNDING) counts.farPixels++;
  }
  return counts;
}

function platformOf(userAgent: string): string | undefined {
  const [browser, system] = [BROWSERS, SYSTEMS].map((names) => names.find((name) => userAgent.includes(name)));
  return browser && system ? `${browser} on ${system}` : browser;
}

/** Sentences that help to tell another renderer's rounding from a wrong replay. */
export function accountFor(mismatches: Mismatch[], recordedIn: string): string[] {
  const sentences: string[] = [];
  const [there, here] = [recordedIn, navigator.userAgent].map(platformOf);
  const hasTravelled = there && here && there !== here;
  if (hasTravelled) {
    sentences.push(`It was recorded in ${there}, and ${here} may round, filter and antialias differently.`);
  }
  const measured = mismatches.flatMap(({ farPixels }) => farPixels ?? []);
  const far = measured.reduce((sum, count) => sum + count, 0);
  const where = measured.length > 1 ? 'the last pictures' : 'the last picture';
  if (measured.length > 0 && far === 0) {
    sentences.push(`No pixel of ${where} is off by more than ${ROUNDING} of 255, as when another GPU rounds.`);
  } else if (far > 0 && hasTravelled) {
    sentences.push(
      `In ${where}, ${plural(far, 'pixel')} ${far === 1 ? 'is' : 'are'} off by more than ${ROUNDING} of 255.`,
    );
  }
  return sentences;
}
