import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { startServer } from '../../support/server.ts';
import { test, twoFrames, VIEWER } from './fixtures.ts';

test('a dropped file opens, and Save gives the same bytes', async ({ viewer, record }) => {
  const file = await record(twoFrames);
  const { page } = viewer;
  await expect(viewer.button('Save')).toBeDisabled();
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], 'my scène.zip'));
      return transfer;
    },
    [...file],
  );
  await page.dispatchEvent('main', 'dragenter', { dataTransfer });
  await expect(page.getByText('Drop a .gltape file to open it')).toBeVisible();
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(viewer.status('Calls listed')).toHaveText('15 calls');

  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Control+s')]);
  expect(download.suggestedFilename()).toMatch(/^my sc.*\.zip\.gltape$/);
  expect((await readFile(await download.path())).equals(file)).toBe(true);
});

test('a bad file gets its reason, and the open capture stays', async ({ viewer, record }) => {
  const file = await record(twoFrames);
  await viewer.open(file);
  const alert = viewer.page.getByRole('alert');
  for (const [bytes, reason] of [
    ['', 'empty'],
    ['<html>', 'not a gltape capture'],
    [file.subarray(0, 500), 'truncated'],
  ]) {
    await viewer.choose(bytes, 'bad.gltape');
    await expect(alert).toContainText(new RegExp(`^Could not open bad.gltape\\. .*${reason}`));
  }
  await viewer.goTo(6);
  expect([...(await viewer.pixels()).subarray(0, 4)]).toEqual([255, 0, 0, 255]);

  await viewer.open(await record(() => kit.clear(kit.context(), 0, 0, 1)), 'second.gltape');
  await expect(alert).toBeHidden();
  await expect(viewer.status('Calls listed')).toHaveText('2 calls');
  expect([...(await viewer.pixels()).subarray(0, 4)]).toEqual([0, 0, 255, 255]);
  await expect.poll(() => viewer.page.workers().length, 'the first replay is let go').toBe(1);
});

test('a capture without calls says what to do', async ({ viewer, record }) => {
  await viewer.open(await record(() => void kit.context()));
  await expect(viewer.page.getByRole('region', { name: 'Call list' })).toContainText('Capture again');
  for (const tab of ['Call', 'Objects', 'Summary']) await viewer.showTab(tab);
  await expect(viewer.page.getByRole('tabpanel')).toContainText('0 calls');
});

test('the address can name a capture, on the same site only', async ({ viewer, record, origin }) => {
  const { page } = viewer;
  const site = await startServer({ '/dist/viewer/a b.gltape': await record(twoFrames) });
  const visit = (query) => page.goto(`${site.origin}${VIEWER}?${new URLSearchParams(query)}`);
  try {
    await visit({ capture: 'a b.gltape', name: 'mine.gltape' });
    await expect(viewer.status('Replay verdict')).toHaveText('Replay is exact');
    await expect(page.getByText('mine.gltape')).toBeVisible();
    await visit({ capture: 'gone.gltape' });
    await expect(page.getByRole('alert')).toHaveText(
      'Could not open gone.gltape. The server answered with status 404.',
    );
    await visit({ capture: `${origin}/plain.html` });
    await expect(page.getByRole('alert')).toContainText('only from its own site');
  } finally {
    await site.close();
  }
});
