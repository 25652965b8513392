import * as v from 'valibot';
import { RULE_SEVERITIES } from '../../analysis/checks/all-rules.ts';
import type { Kind } from '../definition/kinds.ts';

const lettersOf = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const pairsOf = (name: string): Set<string> =>
  new Set([...lettersOf(name).matchAll(/(?=(..))/g)].map(([, pair]) => pair));

/** The share of their pairs of letters that two names have in common, so that words may be missing or swapped. */
function likeness(a: string, b: string): number {
  const [ofA, ofB] = [pairsOf(a), pairsOf(b)];
  return (2 * [...ofA].filter((pair) => ofB.has(pair)).length) / (ofA.size + ofB.size);
}

function ruleNamed(name: string): string {
  const ids = [...RULE_SEVERITIES.keys()];
  const exact = ids.find((id) => lettersOf(id) === lettersOf(name));
  if (exact) return exact;
  const [nearest] = ids.sort((a, b) => likeness(name, b) - likeness(name, a));
  const hint = likeness(name, nearest) > 0.2 ? `; the nearest is ${nearest}` : '';
  throw new Error(`There is no rule "${name}"${hint}.`);
}

/** The rules' ids. Each text may be a list, and case and punctuation do not count. */
export const rulesNamed = (texts: string[]): string[] =>
  texts.flatMap((text) => text.split(/[,;\s]+/).filter(Boolean)).map(ruleNamed);

export const ruleList: Kind<string[]> = {
  schema: v.array(v.string()),
  expects: 'a list of rules',
  parse: (text, earlier = []) => [...earlier, ...rulesNamed([text])],
};
