import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { type Driver, launchOptionsFor, RENDERER_NAMES } from '../support/drivers.ts';
import { projectRoot } from '../support/server.ts';
import { serveSuite } from './suite-server.ts';

const FLAGS = [
  '--autoplay-policy=no-user-gesture-required',
  '--enable-features=SharedArrayBuffer',
  '--disable-domain-blocking-for-3d-apis',
  '--disable-gpu-process-crash-limit',
  // Compositing with SwiftShader would take most of the run's time.
  '--disable-gpu-compositing',
  // A few pages name outside hosts.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
];
const read = (path: string) => readFileSync(join(projectRoot, path), 'utf8');

function nameRenderer() {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl');
  return gl?.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL) ?? 'nothing';
}

async function postCapture(address) {
  const file = await globalThis.gltape?.stop().catch(() => undefined);
  if (file) await fetch(address, { method: 'POST', body: new Blob([file]) });
}

async function verifyCapture(address) {
  const bytes = new Uint8Array(await (await fetch(address)).arrayBuffer());
  const { manifest, callCount } = openCapture(bytes);
  if (callCount === 0) return { verdict: 'empty', messages: [], notes: [] };
  const service = createReplayService();
  await service.open(bytes);
  const { verdict, mismatches, obstacles } = await service.verify().finally(() => service.close());
  const messages = new Set([...mismatches.slice(0, 3), ...obstacles.slice(0, 3)].map(({ message }) => message));
  return {
    verdict,
    messages: [...messages],
    notes: [...new Set(manifest.notes.map(({ message }) => message))].slice(0, 3),
  };
}

/** One browser, with a tab to run pages natively, one to record them and one to replay. */
export async function startJudge(
  root: string,
  scripts: { replay: string; reprinting: string },
  { midRun, driver }: { midRun?: boolean; driver: Driver },
) {
  const recorder = `${read('dist/recorder.js')};${midRun ? '' : 'gltape.start();'}`;
  const [plain, hooked] = [await serveSuite(root), await serveSuite(root, recorder)];
  const browser = await chromium.launch(launchOptionsFor(driver, FLAGS));
  const context = await browser.newContext();
  await context.addInitScript(read('test/conformance/harness.js'));
  const [nativeTab, recordingTab, replayTab] = [
    await context.newPage(),
    await context.newPage(),
    await context.newPage(),
  ];
  const renderer = await nativeTab.evaluate(nameRenderer);
  if (!RENDERER_NAMES[driver].test(renderer))
    throw new Error(`The browser draws with ${renderer}, not with ${driver}.`);
  await recordingTab.addInitScript(recorder);
  await replayTab.addInitScript(scripts.replay);

  async function run(tab, address: string) {
    await tab.goto(address, { waitUntil: 'commit' });
    return tab.evaluate('suiteOutcome');
  }
  return {
    version: browser.version(),
    async native(path: string) {
      const outcome = await run(nativeTab, `${plain.origin}/${path}?quiet=1`);
      await nativeTab.goto(plain.origin);
      return outcome;
    },
    /** Gives the page's results when its shaders are printed back, and what became of those. */
    async reprint(path: string) {
      const tab = await context.newPage();
      await tab.addInitScript(scripts.reprinting);
      const outcome = await run(tab, `${plain.origin}/${path}?quiet=1`);
      const reprinted = await tab.evaluate('reprinted');
      await tab.close();
      return { outcome, reprinted };
    },
    /** Gives the page's results, and a capture for each of its documents and workers. */
    async record(path: string, startAt: number) {
      hooked.captures.length = 0;
      const outcome = await run(recordingTab, `${hooked.origin}/${path}?quiet=1&startAt=${startAt}`);
      await recordingTab.evaluate(postCapture, `${hooked.origin}/capture/`);
      for (const realm of [...recordingTab.frames().slice(1), ...recordingTab.workers()]) {
        // The page may have ended the worker, or removed the frame.
        await Promise.race([
          realm.evaluate(postCapture, `${hooked.origin}/capture/`).catch(() => {}),
          pause(10_000, 0, { ref: false }),
        ]);
      }
      await recordingTab.goto(hooked.origin);
      return { outcome, captures: [...hooked.captures] };
    },
    async replay(capture: number) {
      if (replayTab.url() === 'about:blank') await replayTab.goto(hooked.origin);
      return replayTab.evaluate(verifyCapture, `/capture/${capture}`);
    },
    close: () => Promise.all([browser.close(), plain.close(), hooked.close()]),
  };
}
