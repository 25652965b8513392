import { expect, test } from 'vitest';
import { FLIGHT_DEFAULTS } from '../../control/flight.ts';
import { PageCapture } from '../../control/page-capture.ts';
import { nameForCapture } from '../../devtools-panel/model/files.ts';

const RECORDING = { phase: 'recording', frames: 3, calls: 30 };

/** Follows an order through a tab that has one document at a time. */
function follow(order) {
  const download = async () => new Uint8Array(1);
  const capture = new PageCapture({ id: 'order', frames: 9, ...order }, { fromLoad: false, frameMs: 0, download });
  const poll = async (url: string, state, times = 1) => {
    const report = { realm: url, place: { kind: 'page', url, madeAt: 0 }, use: 'drawn', workers: [] };
    for (let n = 0; n < times; n++)
      await capture.update([{ key: 0, report: { ...report, capture: { id: 'order', state } } }]);
  };
  return { capture, poll };
}

test('a capture that a navigation ends is named after the page that drew', async () => {
  const { capture, poll } = follow({});
  await poll('https://shop.test/cart', RECORDING);
  await poll('https://bank.test/', { phase: 'waiting' }, 5);
  expect(capture.pageUrl).toBe('https://shop.test/cart');
  expect(nameForCapture(capture.pageUrl)).toMatch(/^shop\.test-\d{4}-/);
});

test.each([1, 8])(
  'an armed page that went away %i polls before the save is not said to have drawn nothing',
  async (polls) => {
    const { capture, poll } = follow({ flight: FLIGHT_DEFAULTS });
    await poll('https://shop.test/', RECORDING);
    await poll('https://bank.test/', { phase: 'waiting' }, polls);
    capture.finish();
    await poll('https://bank.test/', { phase: 'failed', message: 'The page made no WebGL call.' }, 4);
    await expect(capture.assemble([])).rejects.toThrow(/^The page https:\/\/shop\.test\/ navigated away.* while armed/);
  },
);
