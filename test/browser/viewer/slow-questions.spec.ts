// Every shell tells of a slow question, and can end it. A trim that has much to try is slow on any machine.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { connectAssistant } from '../../support/assistant.ts';
import { startCommand } from '../../support/command.ts';
import { test as base } from './fixtures.ts';

const test = base.extend({
  path: async ({ record }, use, info) => {
    const file = await record(() => {
      const gl = kit.context({ width: 64, height: 64, antialias: true });
      kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at, 1, 1); }');
      gl.enable(gl.SCISSOR_TEST);
      for (let n = 0; n < 2048; n++) {
        gl.scissor(n % 64, n >> 6, 1, 1);
        kit.draw(gl);
      }
    });
    await writeFile(info.outputPath('slow.gltape'), file);
    await use(info.outputPath('slow.gltape'));
  },
});

test('the command tells its progress, and Ctrl+C ends it', async ({ path }) => {
  const child = startCommand(['trim', path, '-o', `${path}.out`, '--seconds', '10min', '--software']);
  let told = '';
  child.stderr.on('data', (text) => (told += text));
  await expect.poll(() => told, { timeout: 60_000 }).toMatch(/^Trimming: \d+(%| s)\.$/m);
  child.kill('SIGINT');
  expect([(await once(child, 'close'))[0], existsSync(`${path}.out`)]).toEqual([130, false]);
});

test('a tool tells its progress, can be cancelled, and the server goes on', async ({ path: file }, info) => {
  const { client, ask, close } = await connectAssistant(info.outputDir);
  const cancelling = new AbortController();
  const told = [];
  const onprogress = (progress) =>
    told.push(progress) && /^Trimming/.test(progress.message) && cancelling.abort('enough');
  const input = { file, output: 'small.gltape', seconds: 600 };
  await expect(
    client.callTool({ name: 'trim', arguments: input }, undefined, { signal: cancelling.signal, onprogress }),
  ).rejects.toThrow(/enough/);
  expect(told[0].progress).toBeGreaterThanOrEqual(1);
  expect(await ask('picture', { file })).toMatchObject({ width: 64 });
  await close();
  expect(existsSync(info.outputPath('small.gltape'))).toBe(false);
});

test("a method's signal stops the work, and the capture can be asked again", async ({ path, browser }) => {
  const capture = await (await import('gltape')).openCapture(path, { browser });
  const cancelling = new AbortController();
  const onProgress = ({ doing }) => doing === 'Trimming' && cancelling.abort(new Error('enough'));
  await expect(capture.trim({ seconds: 600, signal: cancelling.signal, onProgress })).rejects.toThrow('enough');
  expect(await capture.verify()).toMatchObject({ exact: true });
  await capture.close();
});

test('the panel shows its progress, and Cancel ends it', async ({ path, viewer }) => {
  const { page, button } = viewer;
  await viewer.open(await readFile(path));
  await viewer.showTab('Share');
  await page.getByRole('button', { name: /^Trim to call/ }).click();
  await expect(page.getByRole('progressbar', { name: 'Trimming' })).toBeVisible();
  await button('Cancel').click();
  await expect(page.getByRole('tabpanel')).toContainText('You cancelled this.');
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  await viewer.goTo(-1);
  await expect(page.getByText('No canvas at this call')).toBeVisible();
});
