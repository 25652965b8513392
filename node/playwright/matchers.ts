import { expect as base, type Expect, type ExpectMatcherState, type MatcherReturnType, test } from '@playwright/test';
import { grouped, plural } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { findMistakes } from '../../questions/check.ts';
import { callLine } from '../../questions/formatting/call-line.ts';
import { verifyReplay } from '../../questions/verify.ts';
import { shown } from '../check-options.ts';
import { openedBehind } from '../library/capture.ts';
import type { LibraryCapture } from '../library/library-capture.ts';
import type { OpenedCapture } from '../replay-host/opened-capture.ts';
import { type Budget, overspending } from './budget.ts';
import { differencesFromStored } from './stored-capture.ts';

const MOST_SHOWN = 10;

type Matchers = {
  /** No call raised a GL error, whether or not the page asked `getError`. */
  toHaveNoGlErrors(this: ExpectMatcherState, capture: LibraryCapture): Promise<MatcherReturnType>;
  /** No frame has more than the budget allows. */
  toStayWithinBudget(this: ExpectMatcherState, capture: LibraryCapture, budget: Budget): MatcherReturnType;
  /** Calls, state, contents and pixels are those of the stored capture, which `--update-snapshots` writes. */
  toMatchCapture(this: ExpectMatcherState, capture: LibraryCapture, name: string): Promise<MatcherReturnType>;
  /** The replay gives what the page showed and read back. */
  toReplayExactly(this: ExpectMatcherState, capture: LibraryCapture): Promise<MatcherReturnType>;
};

function openedOf(received: unknown): OpenedCapture {
  const opened = openedBehind(received);
  if (opened) return opened;
  const what = received instanceof Promise ? 'a promise; await it first' : shown(received);
  throw new TypeError(`This matcher takes a capture, such as that of gltape.capture(), and it got ${what}.`);
}

/** It passes when there are no `faults`. `otherwise` is what `.not` then says. */
function verdict({ isNot }: ExpectMatcherState, name: string, faults: string[], otherwise: string): MatcherReturnType {
  const lines = [`expect(capture).${isNot ? 'not.' : ''}${name}() failed`, '', ...(isNot ? [otherwise] : faults)];
  return { name, pass: faults.length === 0, message: () => lines.map(printable).join('\n') };
}

const firstOf = (entries: string[][]): string[] => [
  ...entries.slice(0, MOST_SHOWN).flat(),
  ...(entries.length > MOST_SHOWN ? [`… and ${grouped(entries.length - MOST_SHOWN)} more.`] : []),
];

/** Each mistake once, with its rule's account of it. */
async function errorLines(opened: OpenedCapture): Promise<string[]> {
  const { errors } = await verifyReplay(opened);
  if (errors.length === 0) return [];
  const findings = (await findMistakes(opened)).findings.filter(({ severity }) => severity === 'error');
  const findingAt = new Map(findings.toReversed().flatMap((finding) => finding.calls.map((call) => [call, finding])));
  const told = new Set<unknown>();
  const entries = errors.flatMap(({ call, error }) => {
    const finding = findingAt.get(call);
    if (finding && told.has(finding)) return [];
    told.add(finding);
    const { message = '', cause = call } = finding ?? {};
    const causes = cause === call ? [] : [callLine(opened.capture, 'cause', cause)];
    return [['', `${error}${message && `: ${message}`}`, callLine(opened.capture, 'call', call), ...causes]];
  });
  return [`${plural(errors.length, 'call')} raised a GL error.`, ...firstOf(entries)];
}

/** Playwright's `expect`, with matchers for captures. */
export const expect: Expect<Matchers> = base.extend<Matchers>({
  async toHaveNoGlErrors(capture) {
    return verdict(this, 'toHaveNoGlErrors', await errorLines(openedOf(capture)), 'No call raised a GL error.');
  },
  toStayWithinBudget(capture, budget) {
    const faults = overspending(openedOf(capture).capture, budget);
    return verdict(this, 'toStayWithinBudget', faults, 'Every frame is within the budget.');
  },
  async toMatchCapture(capture, name) {
    const opened = openedOf(capture);
    if (test.info().project.ignoreSnapshots) return { pass: !this.isNot, message: () => '' };
    const faults = await differencesFromStored(opened, name, this.isNot);
    return verdict(this, 'toMatchCapture', faults, 'The capture is the same as the stored one.');
  },
  async toReplayExactly(capture) {
    const { exact, message, mismatches, renderer } = await verifyReplay(openedOf(capture));
    // The verdict's own sentence names the first mismatch.
    const others = firstOf(mismatches.slice(1).map((mismatch) => [`  ${mismatch.message}`]));
    return verdict(this, 'toReplayExactly', exact ? [] : [message, ...others, `Renderer: ${renderer}`], message);
  },
});
