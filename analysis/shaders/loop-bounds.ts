// An edit runs as it is typed, and `x += 0.` on the way to `x += 0.1` never ends. A page can't stop a shader that runs.

import { closingParenthesis, plainSource, withDeclarations } from './source-text.ts';

const MOST_TURNS = 10_000;

const namesIn = (text: string): string[] => text.match(/\b(?!(?:for|u?int|float)\b)[A-Za-z_]\w*/g) ?? [];

/** The names on the lines that only one of two sources has. */
function changedNames(...sources: [string, string]): Set<string> {
  const [a, b] = sources.map((source) => new Set(plainSource(source).split(/\s*\n\s*/)));
  return new Set([...a, ...b].filter((line) => a.has(line) !== b.has(line)).flatMap(namesIn));
}

/**
 * Makes each loop that an edit may have made endless stop after `MOST_TURNS`. `source` is the edited one, or is made from
 * it. Other loops stay as they are, since a compiler may then round differently.
 */
export function withBoundLoops(source: string, { from, to }: { from: string; to: string }): string {
  const plain = plainSource(source);
  const changed = changedNames(from, to);
  const insertions: [at: number, text: string][] = [];
  /** The depth of braces at each `do` whose `while` is still to come. */
  const openDos: number[] = [];
  let depth = 0;
  for (const { 0: mark, index } of plain.matchAll(/[{}]|\bdo\b|\b(?:for|while)\s*\(/g)) {
    if (mark === '{' || mark === '}') {
      depth += mark === '{' ? 1 : -1;
      continue;
    }
    const end = mark === 'do' ? index + mark.length : closingParenthesis(plain, index + mark.length);
    const head = plain.slice(index, end);
    if (mark === 'do') openDos.push(depth);
    else if (mark.startsWith('for')) {
      if (!/;\s*;/.test(head) && !namesIn(head).some((name) => changed.has(name))) continue;
    } else if (openDos.at(-1) === depth && /^\s*;/.test(plain.slice(end))) {
      openDos.pop();
      continue;
    }
    // As conditions, these keep the loop one statement, and leave its head as GLSL ES 1.00 demands.
    const turns = `gltape_turns_${insertions.length / 2}`;
    insertions.push(
      [index, `if (bool(${turns} = 0)) {} else `],
      [end, ` if (++${turns} > ${MOST_TURNS}) break; else `],
    );
  }
  if (insertions.length === 0) return source;
  const pieces = insertions.map(([at, text], n) => plain.slice(insertions[n - 1]?.[0] ?? 0, at) + text);
  const counters = Array.from({ length: insertions.length / 2 }, (_, n) => `highp int gltape_turns_${n};`);
  return withDeclarations(pieces.join('') + plain.slice(insertions.at(-1)?.[0]), counters.join(' '));
}
