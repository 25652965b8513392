import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { test as base, chromium, expect } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { record } from 'gltape';
import { openCapture } from '../../core/format/container/open.ts';
import { connectAssistant } from '../support/assistant.ts';
import { runCommand, startCommand } from '../support/command.ts';
import { LOG_IN, SESSION, startLoginSite, TOKEN } from '../support/login-site.ts';

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await startLoginSite();
    await use(site);
    await site.close();
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above.
  recording: async ({}, use, info) => {
    await mkdir(info.outputPath(), { recursive: true });
    const output = info.outputPath('app.gltape');
    await use({
      output,
      words: (address, ...flags) => ['record', address, '-o', output, '--software', '--wait', '100', ...flags],
      save: (name, contents) => writeFile(info.outputPath(name), contents).then(() => info.outputPath(name)),
      read: async () => openCapture(await readFile(output)),
    });
  },
  /** A browser as a user has it: started on its own, logged in, and with a tab open. */
  usersChrome: async ({ launchOptions, site }, use, info) => {
    const profile = info.outputPath('profile');
    const args = [...launchOptions.args, '--remote-debugging-port=0'];
    const context = await chromium.launchPersistentContext(profile, { ...launchOptions, args });
    const [port] = (await readFile(`${profile}/DevToolsActivePort`, 'utf8')).split('\n');
    await context.addCookies([site.cookie]);
    await context.pages()[0].goto(site.origin);
    await context.pages()[0].evaluate((token) => localStorage.setItem('token', token), TOKEN);
    await use({ context, port });
    await context.close();
  },
});

const SECRETS = new RegExp(`${SESSION}|${TOKEN}|secret-state`);

test('a storage state gets past a login, at a scale and with a flag, and stays out of the capture', async ({
  site,
  recording,
}) => {
  const state = await recording.save(
    'state.json',
    Buffer.from(`\ufeff${JSON.stringify(site.state, null, 2)}\r\n`, 'utf16le'),
  );
  const flags = [
    '--storage-state',
    state,
    '--scale',
    '2.5',
    '--browser-arg',
    '--user-agent=Tester',
    '--browser-arg=mute-audio',
    '--stacks',
  ];
  const { code, stdout, stderr } = await runCommand(recording.words(site.origin, ...flags, '--json'));
  expect([code, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toMatchObject({ draws: 1, contexts: [{ width: 80 }], page: { userAgent: 'Tester' } });
  const entries = Object.values(unzipSync(await readFile(recording.output)));
  expect(stdout + entries.map((bytes) => strFromU8(bytes, true))).not.toMatch(SECRETS);
});

for (const flags of [[], ['--from-load'], ['--save-after', '0.5']]) {
  test(`--before logs in and presses Start ${flags}`, { tag: flags[1] ? '@long' : [] }, async ({ site, recording }) => {
    const before = await recording.save('log in.mjs', LOG_IN);
    const { code, stderr } = await runCommand(recording.words(site.origin, '--before', before, ...flags));
    expect(code, stderr).toBe(0);
    const { tape, manifest } = await recording.read();
    expect([tape.snapshotLength === 0, manifest.page.url]).toEqual([flags[0] === '--from-load', `${site.origin}/`]);
  });
}

test('the library and the tool take the same options', async ({ site, recording }, info) => {
  const before = (page) => page.getByRole('button').click();
  const options = { storageState: { cookies: [site.cookie] }, before, scale: 2, frames: 2, wait: 0, software: true };
  const capture = await record(site.origin, options);
  expect(capture.info()).toMatchObject({ frames: 2, contexts: [{ width: 64 }] });
  await expect(record(site.origin, { scale: 0 })).rejects.toThrow('scale must be a number from 0.1 to 10');

  const assistant = await connectAssistant(info.outputPath());
  await recording.save('state.json', JSON.stringify(site.state));
  const asked = { page: site.origin, output: 'a.gltape', storageState: 'state.json', scale: 3, wait: 0 };
  expect(await assistant.ask('record', asked)).toMatchObject({ contexts: [{ width: 96 }] });
  await assistant.close();
});

const SILENCES = [
  ['/', null, /was sent to a login, at http:[^?]*\/login\. Pass --storage-state/],
  ['/', 'cookie', /shows "Start", and may wait for a click\. Do that in a --before module/],
  ['/leaky', 'all', /It threw "Error: No scene for id=… and …"/],
  ['/flat', null, /uses only a 2D canvas/],
  ['/webgpu', null, /uses WebGPU/],
  ['/private', null, /status 401\. It wants a login/],
];

for (const [path, given, reason] of SILENCES) {
  test(`a page that gives nothing has its reason: ${reason.source.slice(0, 19)}`, async ({ site, recording }) => {
    const storageState = { cookie: { cookies: [site.cookie] }, all: site.state }[given];
    const { message } = await record(site.origin + path, {
      storageState,
      wait: 0,
      timeout: 500,
      software: true,
      output: recording.output,
    }).catch((error) => error);
    expect(message).toMatch(reason);
    expect(message).not.toMatch(SECRETS);
  });
}

test('a bad storage state or module is named, and not quoted', async ({ site, recording }) => {
  const refusal = async (option, name, contents) =>
    (
      await record(site.origin, { [option]: await recording.save(name, contents), software: true }).catch(
        (error) => error,
      )
    ).message;
  const messages = [
    await refusal('storageState', 'cut.json', `{"cookies":[{"name":"id","value":${SESSION}`),
    await refusal('storageState', 'other.json', JSON.stringify({ cookies: [{ name: SESSION }] })),
    await refusal('storageState', 'placeless.json', JSON.stringify({ cookies: [{ name: 'id', value: SESSION }] })),
    await refusal('storageState', 'typed.json', JSON.stringify({ cookies: [{ ...site.cookie, expires: '-1' }] })),
    await refusal('before', 'none.mjs', 'export const a = 1;'),
    await refusal('before', 'fails.mjs', "export default (page) => page.click('#gone', { timeout: 50 });"),
  ];
  expect(messages).toEqual(
    [
      /is not JSON/,
      /look at cookies\.0\.value/,
      /Each cookie needs a url/,
      /look at cookies\.0\.expires/,
      /needs a default export/,
      /--before failed: Timeout 50ms exceeded, waiting for locator\('#gone'\)\.$/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(messages.join()).not.toMatch(SECRETS);
});

test("a server's own certificate is refused with advice, and then accepted", async ({ recording }, info) => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => info.outputPath(name));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const site = await startLoginSite({ key: await readFile(key), cert: await readFile(cert) });
  expect((await runCommand(recording.words(site.origin))).stderr).toContain('pass --ignore-https-errors');
  const flags = ['--ignore-https-errors', '--timeout', '500'];
  expect((await runCommand(recording.words(`${site.origin}/flat`, ...flags))).stderr).toContain('only a 2D canvas');
  const state = await recording.save('state.json', JSON.stringify(site.state));
  expect((await runCommand(recording.words(site.origin, '--ignore-https-errors', '--storage-state', state))).code).toBe(
    0,
  );
  await site.close();
});

const untilLine = async (stream, pattern) => {
  for await (const line of createInterface(stream)) if (pattern.test(line)) return line;
  throw new Error(`No line has ${pattern}.`);
};

test("--connect records with the user's login, and leaves the browser as it was", async ({
  site,
  recording,
  usersChrome,
}) => {
  const { context, port } = usersChrome;
  const [own] = context.pages();
  const asItIs = async () => ({
    tabs: context.pages().map((page) => page.url()),
    cookies: await context.cookies(),
    own: await own.evaluate('[typeof gltape, performance.timeOrigin, innerWidth, JSON.stringify(localStorage)]'),
  });
  const before = await asItIs();
  const words = (...flags) => recording.words(site.origin, '--connect', port, ...flags);
  expect(await runCommand(words('--scale', '2'))).toMatchObject({ code: 0, stderr: '' });
  expect((await recording.read()).manifest.contexts).toMatchObject([{ width: 64 }]);
  await expect.poll(asItIs).toEqual(before);

  const interrupted = startCommand(words('--on-key'));
  await untilLine(interrupted.stderr, /press F9/);
  interrupted.kill('SIGINT');
  expect((await once(interrupted, 'exit'))[0]).toBe(130);
  await expect.poll(asItIs).toEqual(before);
});

for (const flags of [[], ['--from-load']]) {
  test(`--on-key records where the user has gone ${flags}`, async ({
    site,
    recording,
    usersChrome: { context, port },
  }) => {
    const opened = context.waitForEvent('page');
    const child = startCommand(
      recording.words(`${site.origin}/flat`, '--connect', `localhost:${port}`, '--on-key', ...flags),
    );
    const [tab] = await Promise.all([opened, untilLine(child.stderr, /press F9/)]);
    await tab.goto(`${site.origin}/?there`);
    await tab.keyboard.press('F9');
    expect((await once(child, 'exit'))[0]).toBe(0);
    const { manifest, tape } = await recording.read();
    expect([manifest.page.url, tape.snapshotLength === 0]).toEqual([`${site.origin}/?there`, flags.length > 0]);
  });
}

test('--headed records in a window, and says so where there can be none', async ({ site, recording }) => {
  test.skip(!process.env.CI && !!spawnSync('Xvfb', ['-help']).error, 'It takes a display of its own.');
  const words = recording.words(
    site.origin,
    '--headed',
    '--storage-state',
    await recording.save('state.json', JSON.stringify(site.state)),
  );
  expect((await runCommand(words, { DISPLAY: '', WAYLAND_DISPLAY: '' })).stderr).toContain('--headed needs a display');
  const display = spawn('Xvfb', ['-displayfd', '1']);
  try {
    const number = await untilLine(display.stdout, /\d/);
    expect(await runCommand(words, { DISPLAY: `:${number}` })).toMatchObject({ code: 0 });
    expect((await recording.read()).manifest.page.userAgent).not.toContain('Headless');
  } finally {
    display.kill();
  }
});
