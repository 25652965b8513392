// How long a page takes to submit a frame with no recorder, with an idle one, and while recording.

import { chromium } from '@playwright/test';
import { findBrowser } from '../../cli/browser/find.ts';
import { graphicsFlags } from '../../cli/browser/flags.ts';
import { startServer } from '../support/server.ts';

const ROUNDS = 15;
const FRAMES = 20;
// Isolation gives the page a clock that ticks in microseconds.
const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const pageWith = (...scripts) => ({
  headers,
  body: `<!doctype html><body>${scripts.map((src) => `<script src="${src}"></script>`).join('')}`,
});
const WORKLOAD = ['/test/fixtures/gl-kit.js', '/test/bench/raw-frame.js'];
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const server = await startServer({
  '/plain.html': pageWith(...WORKLOAD),
  '/hooked.html': pageWith('/dist/recorder.js', ...WORKLOAD),
});
const browser = await chromium.launch({ executablePath: findBrowser(), args: graphicsFlags() });
try {
  const variants = [
    { name: 'No tool', path: '/plain.html' },
    { name: 'Idle', path: '/hooked.html' },
    { name: 'Recording', path: '/hooked.html', recording: true },
  ].map((variant) => ({ ...variant, times: [] }));
  for (const variant of variants) {
    variant.page = await browser.newPage();
    variant.page.on('pageerror', (error) => console.error(error.message));
    await variant.page.goto(server.origin + variant.path);
  }
  // The first round warms the JavaScript engine up.
  for (let round = -1; round < ROUNDS; round++) {
    for (const { page, recording, times } of variants) {
      const measured = await page.evaluate(`timeFrames(${FRAMES}, ${recording})`);
      if (round >= 0) times.push(...measured);
    }
  }
  console.log('Submitting a frame of 1,000 draws and 4,001 calls:');
  for (const { name, times } of variants) {
    console.log(
      `${name.padEnd(10)} ${median(times).toFixed(3)} ms  ${(median(times) / median(variants[0].times)).toFixed(2)} ×`,
    );
  }
} finally {
  await browser.close();
  await server.close();
}
