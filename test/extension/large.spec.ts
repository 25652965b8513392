import { rm, stat } from 'node:fs/promises';
import { expect, type FrameLocator } from '@playwright/test';
import { commandJson, runCommand } from '../support/command.ts';
import {
  drawWhenArmed,
  isRecorderTaken,
  LARGE_WORKLOADS,
  scrollAbout,
  scrub,
  workloadPage,
} from '../support/large-captures.ts';
import { drivePanel, test } from './fixtures.ts';

const CONTENTS = {
  'a million calls': { calls: 1_000_001, draws: 50_000, leastBytes: 4 << 20 },
  '512 MB': { calls: 1281, draws: 64, leastBytes: 512 << 20 },
};
const LONG = { timeout: 240_000 };

/** Presses Cancel in the very task in which the progress first fits, since a phase can be over before a test looks. */
const cancelAt = (panel: FrameLocator, phase: RegExp) =>
  panel
    .locator('header')
    .first()
    .evaluate(
      (header, phase) =>
        new Promise<void>((resolve) => {
          const observer = new MutationObserver(() => {
            if (!phase.test(header.querySelector('[aria-label="Capture progress"]')?.textContent ?? '')) return;
            observer.disconnect();
            [...header.querySelectorAll('button')].find(({ textContent }) => textContent === 'Cancel').click();
            resolve();
          });
          observer.observe(header, { subtree: true, childList: true, characterData: true });
        }),
      phase,
      LONG,
    );

for (const [name, workload] of Object.entries(LARGE_WORKLOADS)) {
  const { calls, draws, leastBytes } = CONTENTS[name];
  const { path, query, body } = workloadPage(workload);

  test(`${name} go from the page through the panel to a file and back`, { tag: '@long' }, async ({ tab, site }) => {
    test.setTimeout(900_000);
    site.pages[path] = body;
    await tab.goto(site.url('localhost', path + query), LONG);
    const { devtools, panel, button, progress, startCapture, save } = await drivePanel(tab);
    const tree = panel.getByRole('tree', { name: 'Calls' });
    const listed = panel.getByRole('status', { name: 'Calls listed' });
    const verdict = panel.getByRole('status', { name: 'Replay verdict' });
    const capture = async (frames = 1) => {
      await startCapture({ frames });
      await drawWhenArmed(tab);
    };
    const expectCancelled = async () => {
      await expect(progress).toBeHidden(LONG);
      await expect(panel.getByRole('alert')).toBeHidden();
      await expect(tree).toBeHidden();
    };

    for (const [phase, frames] of [
      [/^Recording: 1 frame/, 2],
      [/^Fetching the capture from the page: \d+%/, 1],
      [/^Opening \S+\.gltape: [1-9]\d%/, 1],
    ] as const) {
      await test.step(`cancel at ${phase}`, async () => {
        await Promise.all([cancelAt(panel, phase), capture(frames)]);
        await expectCancelled();
        await expect.poll(() => tab.evaluate(isRecorderTaken), LONG).toBe(false);
      });
    }

    await capture();
    await expect(verdict).toContainText('Replay is exact', LONG);
    const file = await save();
    expect((await stat(file)).size).toBeGreaterThan(leastBytes);
    expect(await commandJson('info', file)).toMatchObject({ frames: 1, calls, draws });

    const [chooser] = await Promise.all([devtools.waitForEvent('filechooser'), button('Open').click()]);
    await chooser.setFiles(file);
    await expect(panel.getByText('saved.gltape', { exact: true })).toBeVisible(LONG);
    await expect(verdict).toContainText('Replay is exact', LONG);
    await scrollAbout(panel);
    await expect(tree.getByRole('treeitem').nth(1)).toContainText('clear(');
    await panel.getByRole('searchbox', { name: 'Filter calls' }).fill('drawArrays');
    await expect(listed).toHaveText(`${draws.toLocaleString('en')} of ${calls.toLocaleString('en')}`, LONG);
    await scrub(devtools, panel);
    const call = Number(await panel.getByRole('spinbutton', { name: 'Go to call' }).inputValue());
    expect(call / calls).toBeCloseTo(0.5, 1);
    await rm(file);
  });
}

for (const name of Object.keys(LARGE_WORKLOADS)) {
  test(`the command records and verifies ${name}, with progress`, { tag: '@long' }, async ({ site }, info) => {
    test.setTimeout(500_000);
    const { calls, draws } = CONTENTS[name];
    const { path, query, body } = workloadPage(LARGE_WORKLOADS[name]);
    // The command says nothing in its first seconds, so a late second frame keeps a quick machine recording.
    site.pages[path] = `${body}<script type="module">
      const timer = setInterval(() => {
        if (!(${isRecorderTaken})()) return;
        clearInterval(timer);
        workload.submit();
        setTimeout(() => workload.gl.clear(workload.gl.COLOR_BUFFER_BIT), 6000);
      }, 100);
    </script>`;
    const run = (words: string[]) => runCommand(words, {}, LONG.timeout);
    const file = info.outputPath('large.gltape');
    const url = site.url('localhost', path + query);
    const recorded = await run(['record', url, '-o', file, '--software', '--frames=2', '--timeout=60000', '--json']);
    expect(recorded.code, recorded.stderr).toBe(0);
    expect(recorded.progress.join('')).toMatch(
      /^(Recording|Packing the capture|Fetching the capture from the page): /m,
    );
    expect(JSON.parse(recorded.stdout)).toMatchObject({ frames: 2, calls: calls + 1, draws, fromLoad: false });
    const replayed = await run(['replay', file, '--verify', '--software']);
    expect(replayed.code).toBe(0);
    expect(replayed.progress[0]).toMatch(/^(Opening the capture|Replaying): /);
    await rm(file);
  });
}
