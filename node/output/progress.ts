import { tell } from './terminal.ts';

const INTERVAL_MS = 2000;
const LARGE = { calls: 250_000, bytes: 16 << 20 };

let toldAt = Number.NEGATIVE_INFINITY;
let [lastSubject, lastExtent] = ['', ''];

export const percent = (done: number, total: number): string => `${Math.floor((100 * done) / Math.max(1, total))}%`;

export const isLarge = ({ calls = 0, bytes = 0 }): boolean => calls >= LARGE.calls || bytes >= LARGE.bytes;

/** Tells how far the work on a large capture is: at each new subject, and then now and again. */
export function tellProgress(subject: string, extent: string): void {
  if (subject === lastSubject && (extent === lastExtent || performance.now() - toldAt < INTERVAL_MS)) return;
  [lastSubject, lastExtent, toldAt] = [subject, extent, performance.now()];
  tell(`${subject}: ${extent}.`);
}
