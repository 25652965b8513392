// Runs the Khronos conformance suite without the recorder and with it, and replays what was recorded.

import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Option, program } from 'commander';
import { parserOf } from '../../node/cli/flags.ts';
import { wholeNumber } from '../../questions/definition/kinds.ts';
import { DRIVERS } from '../support/drivers.ts';
import { bundleForPage } from '../support/recorder-page.ts';
import { startJudge } from './judge.ts';
import { isFault, shaderSummaryLines, summaryLines } from './report.ts';
import { listPages } from './test-list.ts';

const options = program
  .name('npm run conformance --')
  .argument('<checkout>', 'a checkout of KhronosGroup/WebGL')
  .option('--filter <pattern>', 'only pages whose path matches this regular expression', '')
  .option('--shard <i/n>', 'only every nth page, from the ith', '1/1')
  .option('--textures <count>', 'how many pages of each textures/ folder', parserOf(wholeNumber(0)), 40)
  .option('--seed <number>', 'chooses those pages', parserOf(wholeNumber(0)), 1)
  .addOption(new Option('--driver <name>', 'what the browser draws with').choices(DRIVERS).default(DRIVERS[0]))
  .option('--mid-run', "start recording halfway through each page's checks, from a snapshot")
  .option('--shaders', "record nothing, and run each page with its shaders as gltape's GLSL front end prints them")
  .option('--resume', 'keep the results of an earlier run, and run only the other pages')
  .option('--retry', 'as --resume, but run the pages with a fault again')
  .option(
    '--timeout <seconds>',
    'for a page without the recorder; recording and replaying get four times that',
    parserOf(wholeNumber(1)),
    60,
  )
  .option('--out <folder>', "for each driver's results, and the captures of pages with a fault", 'out/conformance')
  .parse()
  .opts();

const root = resolve(process.env.INIT_CWD ?? '', program.args[0], 'sdk/tests');
const [, shardIndex, shardCount] = /^(\d+)\/(\d+)$/.exec(options.shard)?.map(Number) ?? [];
if (!existsSync(join(root, 'conformance2/00_test_list.txt')))
  program.error(`${program.args[0]} has no sdk/tests/conformance2.`, { exitCode: 2 });
if (!(shardIndex >= 1 && shardIndex <= shardCount)) program.error('--shard has to be such as 1/4.', { exitCode: 2 });

const folder = join(options.out, options.driver);

/** Entries by page, kept as lines of JSON so that a run that is cut short loses nothing. */
function journal(name: string) {
  const file = join(folder, name);
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
  const entries = new Map(lines.map((line) => JSON.parse(line)).map((entry) => [entry.path, entry]));
  const add = (entry) => {
    entries.set(entry.path, entry);
    appendFileSync(file, `${JSON.stringify(entry)}\n`);
    return entry;
  };
  return { entries, add };
}

mkdirSync(folder, { recursive: true });
const scripts = {
  replay: await bundleForPage('test/support/replay-entry.ts'),
  reprinting: await bundleForPage('test/support/glsl/reprinting-entry.ts'),
};
let judge = await startJudge(root, scripts, options);
const natives = journal(`native-${judge.version}.jsonl`);
const results = journal(options.shaders ? 'shaders.jsonl' : options.midRun ? 'mid-run.jsonl' : 'from-load.jsonl');

/** A step that hangs or crashes costs the browser, and gives `{ error }`. */
async function attempt(step, seconds: number) {
  const late = pause(seconds * 1000, 0, { ref: false }).then(() =>
    Promise.reject(new Error(`no end within ${seconds} s`)),
  );
  try {
    return await Promise.race([step(), late]);
  } catch (error) {
    await judge.close();
    judge = await startJudge(root, scripts, options);
    return { error: error.message.split('\n')[0] };
  }
}

const runNatively = async (path: string) =>
  natives.add({ path, outcome: await attempt(() => judge.native(path), options.timeout) });

async function judgeShaders(path: string) {
  const { outcome: native } = natives.entries.get(path) ?? (await runNatively(path));
  if (native.error) return { status: 'failsNatively', details: [native.error] };
  const { outcome, reprinted, error } = await attempt(() => judge.reprint(path), options.timeout * 4);
  if (error) return { status: 'broke', details: [error] };
  const changes = isDeepStrictEqual(outcome, native)
    ? []
    : [`${outcome.passed} checks passed, and not ${native.passed}.`, ...outcome.failures];
  const details = [...reprinted.faults, ...changes].slice(0, 4);
  return { status: details.length > 0 ? 'changed' : 'exact', details, shaders: reprinted.count };
}

async function judgePage(path: string) {
  let { outcome: native } = natives.entries.get(path) ?? (await runNatively(path));
  if (native.error) return { status: 'failsNatively', details: [native.error] };
  const startAt = options.midRun ? Math.ceil((native.passed + native.failures.length) / 2) : 0;
  const { outcome, captures, error } = await attempt(() => judge.record(path, startAt), options.timeout * 4);
  const passesNatively = native.failures.length === 0;
  if (error) return { passesNatively, status: 'broke', details: [`Recording: ${error}`] };
  // A page that waits for the GPU or a video can count its checks differently from one run to the next.
  const isSame = () => isDeepStrictEqual(outcome.failures, native.failures);
  if (!isSame() || outcome.passed !== native.passed) {
    const first = native;
    ({ outcome: native } = await runNatively(path));
    if (!isSame() || (first.passed === native.passed && outcome.passed !== native.passed)) {
      const details = [
        `${native.passed} checks passed natively, and ${outcome.passed} while recording.`,
        ...outcome.failures.slice(0, 3),
      ];
      return { passesNatively, status: 'changed', details };
    }
  }
  const replays = [];
  for (const n of captures.keys()) replays.push(await attempt(() => judge.replay(n), options.timeout * 4));
  const bad = replays.findIndex(({ verdict, error }) => error || verdict === 'differs');
  if (bad >= 0) {
    const { error, messages, notes } = replays[bad];
    writeFileSync(join(folder, `${path.replace(/\W/g, '-')}${options.midRun ? '-mid-run' : ''}.gltape`), captures[bad]);
    return {
      passesNatively,
      status: error ? 'broke' : 'differs',
      details: error ? [`Replaying: ${error}`] : [...messages, ...notes],
    };
  }
  const status = !passesNatively
    ? 'failsNatively'
    : replays.some(({ verdict }) => verdict === 'exact')
      ? 'exact'
      : 'unchecked';
  return { passesNatively, status, details: replays.flatMap(({ messages, notes }) => [...messages, ...notes]) };
}

const pages = listPages(root, options);
for (const [n, path] of pages.entries()) {
  const earlier = results.entries.get(path);
  if (earlier && (options.retry ? !isFault(earlier) : options.resume)) continue;
  const start = Date.now();
  const { status } = results.add({ path, ...(await (options.shaders ? judgeShaders : judgePage)(path)) });
  console.error(`${n + 1}/${pages.length} ${status} ${path} (${((Date.now() - start) / 1000).toFixed(1)} s)`);
}
await judge.close();
const judged = pages.map((path) => results.entries.get(path));
console.log((options.shaders ? shaderSummaryLines : summaryLines)(judged).join('\n'));
process.exit(judged.some(isFault) ? 1 : 0);
