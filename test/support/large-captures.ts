import type { FrameLocator, Page } from '@playwright/test';

/** Options of test/bench/workloads/large.js. */
export const LARGE_WORKLOADS = {
  'a million calls': 'large?calls=1000000',
  '512 MB': 'large?megabytes=512',
};

/** A page with a workload of the benchmark, for a browser that brings its own recorder. */
export function workloadPage(workload: string) {
  const [script, query] = workload.split('?');
  return {
    path: `/${script}.html`,
    query: `?${query}`,
    body: `<!doctype html><body><script src="/test/fixtures/gl-kit.js"></script>
      <script type="module" src="/test/bench/workloads/${script}.js"></script>`,
  };
}

/** Runs in the page, whose recorder refuses a capture while it has another. */
export function isRecorderTaken() {
  try {
    const probe = gltape[Symbol.for('gltape.control')].capture({ frames: 1 });
    probe.file.catch(() => {});
    probe.cancel();
    return false;
  } catch {
    return true;
  }
}

/** Has a still workload draw one frame, once the capture that was just asked for waits for it. */
export async function drawWhenArmed(tab: Page) {
  await tab.waitForFunction(isRecorderTaken, null, { polling: 100 });
  await tab.evaluate('void requestAnimationFrame(workload.submit)');
}

/** Drags the slider of calls to and fro. */
export async function scrub(devtools: Page, panel: FrameLocator) {
  const box = await panel.getByRole('slider', { name: 'Call', exact: true }).boundingBox();
  const moveTo = (share: number) =>
    devtools.mouse.move(box.x + box.width * share, box.y + box.height / 2, { steps: 8 });
  await moveTo(0.9);
  await devtools.mouse.down();
  for (const share of [0.1, 0.8, 0.5]) await moveTo(share);
  await devtools.mouse.up();
}

/** Sends the call list to places all over it, and ends at the top. */
export async function scrollAbout(panel: FrameLocator) {
  await panel.getByRole('tree', { name: 'Calls' }).evaluate(async (tree) => {
    for (let step = 20; step >= 0; step--) {
      tree.scrollTop = (tree.scrollHeight * ((step * 7) % 20)) / 20;
      await new Promise(requestAnimationFrame);
    }
  });
}
