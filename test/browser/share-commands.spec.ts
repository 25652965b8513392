import { readFile, writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { commandJson, replayToPixels, runCommand } from '../support/command.ts';
import { recordMarked } from '../support/experiments.ts';
import { TRIANGLE } from '../support/pages.ts';
import { test } from '../support/recorder-page.ts';
import { pixelsOfExport } from '../support/travel.ts';

test('trim, export and diff write what they say, at the call that is asked for', async ({ hooked, browser }, info) => {
  const script = `{ ${TRIANGLE} draw(); mark('first'); draw(); mark('second'); draw(); }`;
  const { file, at } = await recordMarked(hooked, script);
  const [whole, small, html, png] = ['whole.gltape', 'small.gltape', 'bug.html', 'diff.png'].map((name) =>
    info.outputPath(name),
  );
  await writeFile(whole, file);

  const trimmed = await commandJson(
    'trim',
    whole,
    '-o',
    small,
    '--call',
    `${at.second}`,
    '--seconds',
    '0',
    '--software',
  );
  expect(trimmed).toMatchObject({
    file: small,
    bytes: (await readFile(small)).length,
    extent: 'dependencies',
    after: { draws: 1 },
  });
  expect([...(await replayToPixels(small, '--verify')).pixels.subarray(0, 4)]).toEqual([2, 0, 0, 255]);

  const exported = await runCommand(['export', whole, '-o', html, '--call', `${at.first}`], { GLTAPE_BROWSER: 'none' });
  expect(exported).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Wrote .*bug\.html: [\d,]+ bytes\.\n$/) });
  const drawn = await pixelsOfExport(browser, await readFile(html, 'utf8'));
  expect([...drawn.pixels.subarray(0, 4)]).toEqual([1, 0, 0, 255]);

  const draws = ['--call', `${at.first}`, '--with-call', `${at.second}`];
  const differing = await runCommand(['diff', whole, ...draws, '--png', png, '--software']);
  expect(differing).toMatchObject({ code: 1, stdout: expect.stringMatching(/red.*1.*2.*pixels differ/s) });
  const { data } = decode(await readFile(png));
  expect([data[0] > data[2], data.at(-4) > data.at(-2)], 'red in the triangle, and beside it').toEqual([true, false]);

  const same = await runCommand(['diff', whole, whole, '--png', info.outputPath('none.png'), '--software', '--json']);
  expect([same.code, JSON.parse(same.stdout).same, same.stderr]).toEqual([
    0,
    true,
    expect.stringContaining('none.png was not written'),
  ]);
});
