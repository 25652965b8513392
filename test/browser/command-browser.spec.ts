// Which browser the command starts, on which GPU, and what that browser does of its own accord.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { findBrowser } from '../../node/browser/find.ts';
import { launchOnLinuxGpu } from '../../node/browser/linux-gpu.ts';
import { runCommand } from '../support/command.ts';
import { ANIMATE, trianglePage } from '../support/pages.ts';
import { projectRoot } from '../support/server.ts';

const FIXTURE = join(projectRoot, 'test/fixtures/formats/version-1.gltape');

async function writeProgram(path: string, lines: string) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, `#!/bin/sh\n${lines}\n`, { mode: 0o755 });
  return path;
}

test("record takes the first browser that starts, keeps Playwright's flags, and asks no other host", async () => {
  const [bin, flags, log, page, output] = ['bin', 'flags', 'net.json', 'page.html', 'page.gltape'].map((name) =>
    test.info().outputPath(name),
  );
  for (const stub of ['chromium', 'chromium-browser'])
    await writeProgram(join(bin, stub), 'echo "This requires the chromium snap to be installed." >&2; exit 1');
  // Whatever the browser asks for is logged, and nothing leaves the machine.
  const watching = `'--log-net-log=${log}' '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE *.localhost'`;
  const working = `export PATH='${process.env.PATH}'\nprintf '%s\\n' "$@" > '${flags}'\nexec '${findBrowser()}' "$@" ${watching}`;
  await writeProgram(join(bin, 'google-chrome'), working);
  await writeFile(page, trianglePage(ANIMATE));
  const env = { PATH: bin, GLTAPE_BROWSER: '' };
  const { code, stderr } = await runCommand(['record', page, '-o', output, '--software', '--wait', '2s'], env);
  expect([code, stderr]).toEqual([0, '']);

  const lists = (await readFile(flags, 'utf8')).match(/(?<=^--disable-features=).*/gm).map((list) => list.split(','));
  expect(lists.at(-1)).toEqual([...lists[0], 'WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'IsolateSandboxedIframes']);
  expect(lists[0]).toContain('HttpsUpgrades');
  const hosts = (await readFile(log, 'utf8')).match(/(?<="url":"\w+:\/\/)[^/:"]+/g);
  expect([...new Set(hosts)]).toEqual([expect.stringMatching(/\.localhost$/)]);
});

test('names each browser that did not start', async () => {
  const stub = await writeProgram(test.info().outputPath('stub'), 'exit 1');
  const { code, stderr } = await runCommand(['replay', FIXTURE, '--browser', stub]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`The browser ${stub} did not start`)]);
});

test('with a device that gives no GPU and a display that is gone, it draws in software and says why', {
  tag: '@long',
}, async () => {
  test.skip(process.platform !== 'linux');
  const device = await writeProgram(test.info().outputPath('renderD128'), '');
  const before = process.env.DISPLAY;
  process.env.DISPLAY = test.info().outputPath('gone');
  const [tried, told] = [[], []];
  try {
    const browser = await launchOnLinuxGpu(
      device,
      ({ flags, env }) => {
        tried.push([flags.at(-1), env.DISPLAY]);
        const args = ['--enable-unsafe-swiftshader', ...flags];
        return chromium.launch({ executablePath: findBrowser(), args, env: { ...env, LIBGL_ALWAYS_SOFTWARE: '1' } });
      },
      (sentence) => told.push(sentence),
    );
    const page = await browser.newPage();
    expect(await page.evaluate(() => !!new OffscreenCanvas(1, 1).getContext('webgl2'))).toBe(true);
    await browser.close();
    expect(tried.slice(0, 2)).toEqual([
      ['--enable-gpu', process.env.DISPLAY],
      ['--use-angle=gl-egl', undefined],
    ]);
    expect(told).toEqual([expect.stringMatching(/^This is drawn in software, since .*renderD128.*the display .*gone/)]);
  } finally {
    if (before === undefined) delete process.env.DISPLAY;
    else process.env.DISPLAY = before;
  }
});
