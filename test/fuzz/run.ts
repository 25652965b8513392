// `npm run fuzz -- [runs] [first seed] [captures...]`. A worker does the work, so that a hang or a blow-up can be named.

import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { exercise } from './exercise.ts';
import { mutatorOf } from './mutate.ts';
import { SEED_FILES } from './seeds.ts';

const PATIENCE_MS = 20_000;
const MOST_MEGABYTES = 2048;

const [runs = '5000', first = '0', ...named] = process.argv.slice(2);
const end = Number(first) + Number(runs);

function work(path: string) {
  const mutate = mutatorOf(readFileSync(path));
  const next = (seed: number) => {
    if (seed >= end) return process.disconnect();
    // Sent first, so that the seed is known if this never ends.
    process.send({ seed }, () => {
      const { opened, faults } = exercise(mutate(seed));
      process.send({ seed, opened, stacks: faults.map(({ stack }) => stack.split('\n').slice(0, 4).join('\n')) });
      next(seed + 1);
    });
  };
  next(Number(first));
}

const seen = new Set<string>();
function report(path: string, seed: number, fault: string) {
  const place = fault.split('\n')[1] ?? `${seed}`;
  if (!seen.has(place)) console.log(`${path}, seed ${seed}: ${fault}`);
  seen.add(place);
  process.exitCode = 1;
}

/** Gives how many of the mutants opened. */
async function watch(path: string, from: number): Promise<number> {
  const child = fork(fileURLToPath(import.meta.url), [end - from, from, path].map(String), {
    execArgv: [...process.execArgv, `--max-old-space-size=${MOST_MEGABYTES}`],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const timer = setTimeout(() => child.kill('SIGKILL'), PATIENCE_MS);
  let [at, count] = [from, 0];
  child.on('message', ({ seed, opened, stacks = [] }) => {
    timer.refresh();
    at = seed;
    count += Number(!!opened);
    for (const stack of stacks) report(path, seed, stack);
  });
  const code = await new Promise((resolve) => child.on('exit', resolve));
  clearTimeout(timer);
  if (code === 0) return count;
  report(path, at, 'It hung, or ran out of memory.');
  return at + 1 < end ? count + (await watch(path, at + 1)) : count;
}

if (process.send) work(named[0]);
else {
  for (const path of named.length > 0 ? named : SEED_FILES)
    console.log(`${path}: ${await watch(path, Number(first))} of ${runs} mutants opened.`);
}
