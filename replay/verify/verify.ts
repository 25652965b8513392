import type { Capture } from '../../core/format/capture.ts';
import { type Comparisons, ContextVerifier } from './context-verifier.ts';
import { accountFor } from './difference.ts';
import type { Verification } from './verification.ts';

const MOST_MISMATCHES = 100;

function listCompared({ pictures, readbacks, errors }: Comparisons['compared']): string {
  const counts = [
    [pictures, 'picture'],
    [readbacks, 'readback'],
    [errors, 'getError result'],
  ] as const;
  const parts = counts
    .filter(([count]) => count > 0)
    .map(([count, noun]) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`);
  return new Intl.ListFormat('en-GB').format(parts);
}

function judge(
  { compared, mismatches, obstacles }: Comparisons,
  recordedIn: string,
): Pick<Verification, 'verdict' | 'message'> {
  const [first] = mismatches;
  if (first) {
    const others =
      mismatches.length > 1
        ? ` ${(mismatches.length - 1).toLocaleString('en')} more of the page's results differ.`
        : '';
    const sentences = [first.message + others, ...accountFor(mismatches, recordedIn), obstacles[0]?.message];
    return { verdict: 'differs', message: `The replay is not exact. ${sentences.filter(Boolean).join(' ')}` };
  }
  const list = listCompared(compared);
  return list
    ? { verdict: 'exact', message: `The replay is exact: it matches the page's ${list}, bit for bit.` }
    : {
        verdict: 'unverified',
        message: "The replay can't be checked: the page drew nothing to a canvas, and read nothing back.",
      };
}

/** Replays every context once, and yields often, so that the caller can pause. */
export function* verifyCapture(capture: Capture, onProgress: (records: number) => void): Generator<void, Verification> {
  const comparisons: Comparisons = {
    compared: { pictures: 0, readbacks: 0, errors: 0 },
    mismatches: [],
    obstacles: [],
    errors: [],
    renderer: '',
  };
  const { contexts } = capture.manifest;
  for (const context of contexts.keys()) {
    const verifier = new ContextVerifier(capture, context, comparisons);
    for (const _ of verifier.run()) {
      onProgress(Math.floor((context * capture.tape.length + verifier.compared) / contexts.length));
      yield;
    }
  }
  comparisons.errors.sort((a, b) => a.call - b.call);
  comparisons.mismatches.sort((a, b) => a.call - b.call);
  const judgement = judge(comparisons, capture.manifest.page.userAgent);
  const mismatches = judgement.verdict === 'differs' ? [...comparisons.mismatches, ...comparisons.obstacles] : [];
  return { ...judgement, ...comparisons, mismatches: mismatches.slice(0, MOST_MISMATCHES) };
}
