// Lines up two lists of calls. Objects are matched by how they are used, since their ids are arbitrary.

import { cached } from '../../core/collections/cached.ts';
import type { Capture } from '../../core/format/capture.ts';
import { callText } from '../calls/calls.ts';
import { subjectField } from '../subjects/subjects.ts';
import { align, type Pair } from './align.ts';
import type { Both } from './both.ts';
import type { KeyedCall } from './call-keys.ts';
import type { CallDifference } from './report.ts';

type Vote = { ids: Both<number>; sequels: Set<string> };

const keysOf = (calls: KeyedCall[], objectKey: (id: number) => unknown): string[] =>
  calls.map(
    ({ name, values }) => `${name}(${values.map((value) => (typeof value === 'number' ? objectKey(value) : value))})`,
  );

/** For each object of side b, the one of side a that has its part. */
function matchObjects(
  [a, b]: Both<KeyedCall[]>,
  keys: Both<string[]>,
  pairs: Pair[],
  captures: Both<Capture>,
): Map<number, number> {
  const votes = new Map<string, Vote>();
  for (const [atA, atB] of pairs) {
    for (const [n, id] of a[atA]?.values.entries() ?? []) {
      const other = b[atB]?.values[n];
      if (typeof id !== 'number' || typeof other !== 'number') continue;
      const { sequels } = cached(votes, `${id} ${other}`, (): Vote => ({ ids: [id, other], sequels: new Set() }));
      // A binding counts when the same follows it on both sides, and only once however many frames repeat that.
      if (keys[0][atA + 1] === keys[1][atB + 1]) sequels.add(keys[0][atA + 1]);
    }
  }
  const weightOf = ({ ids, sequels }: Vote): number => {
    const [labelA, labelB] = ids.map((id, side) => captures[side].ref(id)?.label);
    return sequels.size + (labelA !== undefined && labelA === labelB ? pairs.length : 0);
  };
  const twins = new Map<number, number>();
  const taken = new Set<number>();
  const weighed = [...votes.values()].map((vote) => ({ ids: vote.ids, weight: weightOf(vote) }));
  for (const { ids } of weighed.sort((x, y) => y.weight - x.weight)) {
    if (taken.has(ids[0]) || twins.has(ids[1])) continue;
    twins.set(ids[1], ids[0]);
    taken.add(ids[0]);
  }
  return twins;
}

export interface AlignedCall {
  a?: KeyedCall;
  b?: KeyedCall;
  /** The positions of the arguments that differ. */
  differing: number[];
}

export function alignCalls(captures: Both<Capture>, calls: Both<KeyedCall[]>): AlignedCall[] {
  const [a, b] = calls;
  const names = calls.map((side) => side.map(({ name }) => name)) as Both<string[]>;
  const anonymous = calls.map((side) => keysOf(side, () => 'object')) as Both<string[]>;
  const twins = matchObjects(calls, anonymous, align(anonymous, names), captures);
  const asOnA = (id: number): number => twins.get(id) ?? -id;
  return align([keysOf(a, (id) => id), keysOf(b, asOnA)], names).map(([atA, atB]) => ({
    a: a[atA],
    b: b[atB],
    differing: atA < 0 || atB < 0 ? [] : differingArguments(a[atA], b[atB], asOnA),
  }));
}

export function differingArguments(a: KeyedCall, b: KeyedCall, asOnA: (id: number) => number): number[] {
  const given = b.values.map((value) => (typeof value === 'number' ? asOnA(value) : value));
  // An optional argument that is left out is 0.
  return [...Array(Math.max(a.values.length, given.length)).keys()].filter(
    (n) => (a.values[n] ?? '0') !== (given[n] ?? '0'),
  );
}

export const differs = ({ a, b, differing }: AlignedCall): boolean => a?.name !== b?.name || differing.length > 0;

export function describeCalls(captures: Both<Capture>, { a, b, differing }: AlignedCall): CallDifference {
  const [left, right] = [a, b].map(
    (each, side) =>
      each && {
        call: each.index,
        text: callText(captures[side], each.index),
        ...subjectField(captures[side], each.index),
      },
  );
  const params = a && a.name === b?.name ? captures[0].call(a.index).fn.params : [];
  return {
    kind: !a ? 'added' : !b ? 'removed' : 'changed',
    a: left,
    b: right,
    params: differing.flatMap((n) => params[n]?.name ?? []),
  };
}
