import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import type { ReplayService } from '../../core/protocol/replay-results.ts';
import { type BrowserOptions, withBrowser } from '../browser/launch.ts';
import { builtFile } from '../built-files.ts';
import { sendFile } from '../server/files.ts';
import { listenOnLoopback } from '../server/loopback.ts';
import type { ReplayPage } from './page.ts';

declare const replayPage: ReplayPage;

export type BrowserReplay = Pick<ReplayService, 'verify' | 'pictureAt'>;

/** Opens a capture on a real GL context in a headless browser, for as long as `use` runs. */
export async function withReplay<Result>(
  file: Uint8Array,
  options: BrowserOptions,
  use: (replay: BrowserReplay) => Promise<Result>,
): Promise<Result> {
  const secret = randomUUID();
  let pixels = new Uint8Array();
  const server = await listenOnLoopback(async (path, response, request) => {
    switch (path) {
      case `/${secret}/`:
        response.setHeader('content-type', 'text/html').end('<!doctype html><script src="page.js"></script>');
        return true;
      case `/${secret}/page.js`:
        return sendFile(response, builtFile('cli/replay-page.js'));
      case `/${secret}/capture`:
        response.setHeader('cache-control', 'no-store').end(file);
        return true;
      case `/${secret}/pixels`:
        pixels = new Uint8Array(await buffer(request));
        response.end();
        return true;
      default:
        return false;
    }
  });
  try {
    return await withBrowser({ ...options, draftExtensions: true }, async (browser) => {
      const page = await browser.newPage();
      await page.goto(`${server.origin}/${secret}/`);
      await page.evaluate(() => replayPage.open());
      return use({
        verify: () => page.evaluate(() => replayPage.verify()),
        async pictureAt(call, context) {
          const size = await page.evaluate((at) => replayPage.postPicture(at.call, at.context), { call, context });
          return size && { ...size, pixels };
        },
      });
    });
  } finally {
    await server.close();
  }
}
