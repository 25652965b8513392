import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exercise } from '../fuzz/exercise.ts';
import { mutatorOf } from '../fuzz/mutate.ts';
import { SEED_FILES } from '../fuzz/seeds.ts';

const RUNS = 150;

test.each(SEED_FILES)('every question about a mutant of %s gets a result or one sentence', (path) => {
  const mutate = mutatorOf(readFileSync(path));
  const outcomes = Array.from({ length: RUNS }, (_, seed) => ({ seed, ...exercise(mutate(seed)) }));
  expect(outcomes.filter(({ faults }) => faults.length > 0)).toEqual([]);
  const opened = outcomes.filter((outcome) => outcome.opened).length;
  expect(opened).toBeGreaterThan(RUNS / 3);
  expect(opened).toBeLessThan(RUNS);
});
