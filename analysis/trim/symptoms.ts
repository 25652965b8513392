// A trim is for reporting a fault, so the fault has to be in it, and no other.

import type { Finding } from '../checks/model/findings.ts';
import type { Verdict } from '../explain/explanation.ts';

/** What gltape says of a capture and one of its calls. */
export interface Symptoms {
  /** Undefined for a call that is no draw. */
  verdict?: Verdict;
  /** The errors and warnings at the call. */
  findings: Finding[];
  /** The rules of all errors and warnings. */
  rules: Set<string>;
}

export function symptomsFrom(verdict: Verdict | undefined, all: Finding[], call: number): Symptoms {
  const faults = all.filter(({ severity }) => severity !== 'advice');
  return {
    verdict,
    findings: faults.filter(({ calls }) => calls.includes(call)),
    rules: new Set(faults.map(({ rule }) => rule)),
  };
}

/** Only later calls can cover a draw, and a trim has none. */
const verdictAlone = ({ verdict }: Symptoms): Verdict | undefined => (verdict === 'overdrawn' ? 'drawn' : verdict);

export const isFaulty = (symptoms: Symptoms): boolean =>
  symptoms.findings.length > 0 || (verdictAlone(symptoms) ?? 'drawn') !== 'drawn';

const findingKeys = ({ findings }: Symptoms): string =>
  [...new Set(findings.map(({ rule, cause }) => `${rule} ${cause !== undefined}`))].sort().join();

export const isAlike = (trim: Symptoms, whole: Symptoms): boolean =>
  verdictAlone(trim) === verdictAlone(whole) &&
  findingKeys(trim) === findingKeys(whole) &&
  [...trim.rules].every((rule) => whole.rules.has(rule));

/** A sentence for each thing that the trim says otherwise than the whole capture. */
export function changesOf(trim: Symptoms, whole: Symptoms): string[] {
  const rulesAt = ({ findings }: Symptoms): string[] => [...new Set(findings.map(({ rule }) => rule))];
  const lost = rulesAt(whole).filter((rule) => !rulesAt(trim).includes(rule));
  const gained = [...trim.rules].filter((rule) => !whole.rules.has(rule));
  const why = 'since the trim has no later calls';
  return [
    trim.verdict !== whole.verdict && `The draw's verdict was ${whole.verdict} and is now ${trim.verdict}, ${why}.`,
    lost.length > 0 && `The call's finding ${lost.join(', ')} is gone, ${why}.`,
    gained.length > 0 && `The finding ${gained.join(', ')} is new, ${why}.`,
  ].filter((sentence) => sentence !== false);
}
