import { InvalidArgumentError } from 'commander';
import { RULE_SEVERITIES } from '../../analysis/checks/all-rules.ts';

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
  throw new InvalidArgumentError(`There is no rule "${name}"${hint}.`);
}

/** A parser for an option that may be repeated, each time with a list of rules. */
export function ruleNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(/[,;\s]+/).filter(Boolean);
  return [...earlier, ...names.map(ruleNamed)];
}
