import { expect } from '@playwright/test';
import fc from 'fast-check';
import { enumName } from '../../core/api/enum-names.ts';
import { SNAPSHOT } from '../../core/format/capture.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { test } from '../support/recorder-page.ts';
import { predictions } from '../support/state-model/predictions.ts';
import { randomCalls, setUpCalls } from '../support/state-model/random-calls.ts';

const SEED = Number(process.env.GLTAPE_SEED ?? 1);
const RUNS = Number(process.env.GLTAPE_RUNS ?? 12);
const LONGEST = 250;
const CALLS_BETWEEN_CHECKS = 40;

/** Gives a recording of the calls, and a snapshot of what they left. */
function record(page, api, calls) {
  return page.evaluate(
    async ([api, json]) => {
      const runner = new CallRunner(api);
      gltape.start();
      for (const [number, call] of JSON.parse(json).entries()) runner.run(call, number);
      const recording = await gltape.stop();
      gltape.start();
      const snapshot = await gltape.stop();
      runner.release();
      return { recording, snapshot };
    },
    [api, JSON.stringify(calls)],
  );
}

/** Runs the accepted calls alone, and answers each check's questions after its call. */
async function answer(page, api, calls, refused, checks) {
  const answers = await page.evaluate(
    (json) => {
      const [api, calls, refused, checks] = JSON.parse(json);
      const runner = new CallRunner(api);
      const found = calls.flatMap((call, number) => {
        if (!refused[number]) runner.run(call, number);
        return checks
          .filter(({ after }) => after === number)
          .map(({ questions }) => {
            const answers = runner.answer(questions);
            runner.gl.getError();
            return answers;
          });
      });
      runner.release();
      return JSON.stringify(found);
    },
    JSON.stringify([api, calls, refused, checks]),
  );
  return JSON.parse(answers);
}

function checkOf(cursor, after, source) {
  const predicted = predictions(cursor);
  return {
    after,
    source,
    answers: structuredClone(predicted.map(([value]) => value)),
    questions: predicted.map(([, ...question]) => question),
  };
}

const readable = ({ questions }, answers) =>
  Object.fromEntries(
    questions.map((question, n) => [
      JSON.stringify(question.map((part) => (part > 255 ? enumName(part) : part))),
      JSON.stringify(answers[n]),
    ]),
  );

for (const api of ['webgl2', 'webgl']) {
  test(`the model agrees with a ${api} context that got only the accepted calls`, async ({ hooked, plain }) => {
    test.setTimeout(RUNS * 20_000);
    for (const page of [hooked, plain]) await page.addScriptTag({ url: '/test/support/state-model/in-page.js' });
    const seen = { accepted: 0, refused: 0 };
    const property = fc.asyncProperty(randomCalls(api, LONGEST), async (random) => {
      const setUp = setUpCalls(api);
      const calls = [...setUp, ...random];
      const { recording, snapshot } = await record(hooked, api, calls);
      const refused = await plain.evaluate(
        (json) => CallRunner.refusals(...JSON.parse(json)),
        JSON.stringify([api, calls]),
      );
      for (const wasRefused of refused) seen[wasRefused ? 'refused' : 'accepted']++;

      const cursor = new StateCursor(openCapture(recording));
      const last = calls.length - 1;
      const checks = [...calls.keys()]
        .filter((number) => number === last || (number >= setUp.length && number % CALLS_BETWEEN_CHECKS === 0))
        .map((number) => checkOf(cursor.seek(number), number, 'the recording'));
      checks.push(checkOf(new StateCursor(openCapture(snapshot)).seek(SNAPSHOT), last, 'the snapshot'));

      const answers = await answer(plain, api, calls, refused, checks);
      for (const [n, check] of checks.entries()) {
        expect(readable(check, check.answers), `${check.source}, after call ${check.after}`).toEqual(
          readable(check, answers[n]),
        );
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS, includeErrorInReport: true });
    expect(seen.refused).toBeGreaterThan(seen.accepted / 5);
    expect(seen.accepted).toBeGreaterThan(seen.refused);
  });
}
