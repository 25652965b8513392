import { expect as base, type Expect, type ExpectMatcherState, type MatcherReturnType, test } from '@playwright/test';
import { grouped, plural } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { findMistakes } from '../../questions/check.ts';
import { lacksOf, linesWithCaveats } from '../../questions/definition/caveats.ts';
import { toggle } from '../../questions/definition/kinds.ts';
import { callLine } from '../../questions/formatting/call-line.ts';
import { furtherMismatches, verifyReplay } from '../../questions/verify.ts';
import { checkOptions, shown } from '../check-options.ts';
import { openedBehind } from '../library/capture.ts';
import type { LibraryCapture } from '../library/library-capture.ts';
import type { OpenedCapture } from '../replay-host/opened-capture.ts';
import { type Budget, overspending } from './budget.ts';
import { compareWithStored, ignoresSnapshots, type Outcome } from './stored-capture.ts';

const MOST_SHOWN = 10;

export interface Tolerance {
  /** Leaves out what two correct drivers may differ in. */
  tolerant?: boolean;
}

type Matchers = {
  /** No call raised a GL error, whether or not the page asked `getError`. */
  toHaveNoGlErrors(this: ExpectMatcherState, capture: LibraryCapture): Promise<MatcherReturnType>;
  /** No frame has more than the budget allows. */
  toStayWithinBudget(this: ExpectMatcherState, capture: LibraryCapture, budget: Budget): MatcherReturnType;
  /** Calls, state, contents and pixels are those of the stored capture, which `--update-snapshots` writes. It is tolerant by default when another driver made that. */
  toMatchCapture(
    this: ExpectMatcherState,
    capture: LibraryCapture,
    name: string,
    options?: Tolerance,
  ): Promise<MatcherReturnType>;
  /** The replay gives what the page showed and read back. When tolerant, a close replay passes too. */
  toReplayExactly(this: ExpectMatcherState, capture: LibraryCapture, options?: Tolerance): Promise<MatcherReturnType>;
};

function openedOf(received: unknown): OpenedCapture {
  const opened = openedBehind(received);
  if (opened) return opened;
  const what = received instanceof Promise ? 'a promise; await it first' : shown(received);
  throw new TypeError(`This matcher takes a capture, such as that of gltape.capture(), and it got ${what}.`);
}

const isTolerant = (name: string, options?: Tolerance): boolean | undefined =>
  checkOptions(`${name}()`, options, { tolerant: { kind: toggle } }).tolerant;

/** A matcher that passes has no message, so the report gets each lack as an annotation. */
function annotate(lacks: string[]): void {
  if (lacks.length === 0) return;
  const { annotations } = test.info();
  for (const description of lacks.map(printable))
    if (!annotations.some((each) => each.description === description))
      annotations.push({ type: 'gltape', description });
}

/** It passes when there are no `faults`. `otherwise` is what `.not` then says. */
function verdict(
  { isNot }: ExpectMatcherState,
  name: string,
  { faults, lacks }: Outcome,
  otherwise: string,
): MatcherReturnType {
  annotate(lacks);
  const told = [`expect(capture).${isNot ? 'not.' : ''}${name}() failed`, '', ...(isNot ? [otherwise] : faults)];
  const lines = [...linesWithCaveats(told, lacks)];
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
    const opened = openedOf(capture);
    const outcome = await opened.keepOpen(async () => ({
      faults: await errorLines(opened),
      lacks: await lacksOf(opened),
    }));
    return verdict(this, 'toHaveNoGlErrors', outcome, 'No call raised a GL error.');
  },
  toStayWithinBudget(capture, budget) {
    const faults = overspending(openedOf(capture).capture, budget);
    return verdict(this, 'toStayWithinBudget', { faults, lacks: [] }, 'Every frame is within the budget.');
  },
  async toMatchCapture(capture, name, options) {
    const [opened, tolerant] = [openedOf(capture), isTolerant('toMatchCapture', options)];
    if (ignoresSnapshots(test.info())) return { pass: !this.isNot, message: () => '' };
    const outcome = await compareWithStored(opened, name, this.isNot, tolerant);
    return verdict(this, 'toMatchCapture', outcome, 'The capture is the same as the stored one.');
  },
  async toReplayExactly(capture, options) {
    const tolerant = isTolerant('toReplayExactly', options);
    const verification = await verifyReplay(openedOf(capture));
    const { exact, close, message, obstacles, renderer } = verification;
    const details = close
      ? ['To let a close replay pass, give { tolerant: true }.']
      : firstOf(furtherMismatches(verification).map((mismatch) => [`  ${mismatch.message}`]));
    const faults = (tolerant ? close : exact) ? [] : [message, ...details, `Renderer: ${renderer}`];
    return verdict(this, 'toReplayExactly', { faults, lacks: obstacles.map((each) => each.message) }, message);
  },
});
