import { randomUUID } from 'node:crypto';
import type { Browser, Page } from 'playwright-core';
import { RemoteReplay } from '../../replay/service/remote-replay.ts';
import type { ReplayService } from '../../replay/service/replay-service.ts';
import { HANG_SECONDS, hangMessage, watchSilence } from '../../replay/service/watchdog.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { sendFile } from '../server/files.ts';
import { listenOnLoopback, type Responder } from '../server/loopback.ts';
import { currentAsker } from '../watching.ts';
import type { HostCall, HostReply, ReplayPageApi } from './page.ts';
import { decode, encode } from './wire.ts';

declare const replayPage: ReplayPageApi;

export interface ReplayPage {
  remote: RemoteReplay;
  /** For the question that is being answered. */
  readonly service: ReplayService;
  /** Resolves when the page has crashed or closed. */
  gone: Promise<unknown>;
  close(): Promise<void>;
}

/** A question that is under way, by its path. The answer arrives in pieces. */
type Exchanges = Map<string, { question: Uint8Array[]; answer: Uint8Array[] }>;

function responderFor(folder: string, script: string, exchanges: Exchanges): Responder {
  return async (path, response, request) => {
    const exchange = exchanges.get(path);
    if (path === `${folder}page.js`) return sendFile(response, script);
    if (path === folder) {
      response.setHeader('content-type', 'text/html').write('<!doctype html><script src="page.js"></script>');
    } else if (!exchange) return false;
    else if (request.method === 'POST') for await (const piece of request) exchange.answer.push(piece);
    else {
      response.setHeader('cache-control', 'no-store');
      for (const part of exchange.question) response.write(part);
    }
    response.end();
    return true;
  };
}

/** Gives the answer, unless the page first falls silent for too long. It is then closed, which ends what it was running. */
async function unlessHung(page: Page, answer: Promise<void>): Promise<void> {
  const limit = Number(process.env.GLTAPE_HANG_SECONDS) || HANG_SECONDS;
  let endWatch = (): void => {};
  const hung = new Promise<never>((_, reject) => {
    endWatch = watchSilence(
      () => page.evaluate(() => {}),
      (seconds) => {
        if (seconds < limit) return;
        reject(new CommandError(hangMessage(seconds)));
        page.close().catch(() => {});
      },
    );
  });
  try {
    await Promise.race([answer, hung]);
  } catch (error) {
    if (error instanceof CommandError) throw error;
    throw new CommandError(`The replay's page or browser ended before it answered: ${reasonOf(error)}.`);
  } finally {
    endWatch();
  }
}

/** Runs the replay service in a new page of a browser. `script` is the built `page.ts`. */
export async function openReplayPage(browser: Browser, script: string): Promise<ReplayPage> {
  const folder = `/${randomUUID()}/`;
  const exchanges: Exchanges = new Map();
  // In Playwright Test, a new page takes whatever it is not told from the test's own options.
  const page = await browser.newPage({ offline: false, javaScriptEnabled: true });
  const gone = new Promise((resolve) => page.once('crash', resolve).once('close', resolve));
  const server = await listenOnLoopback(responderFor(folder, script, exchanges));

  async function ask(...question: HostCall): Promise<unknown> {
    const path = folder + randomUUID();
    const pieces: Uint8Array[] = [];
    exchanges.set(path, { question: encode(question), answer: pieces });
    const answered = page.evaluate((address) => replayPage.answer(address), path);
    await unlessHung(page, answered).finally(() => exchanges.delete(path));
    const answer = decode(Buffer.concat(pieces)) as HostReply;
    if ('failure' in answer) throw new CommandError(answer.failure);
    return answer.value;
  }

  const close = async (): Promise<void> => {
    await Promise.all([server.close(), page.close()]);
  };
  try {
    await page.goto(server.origin + folder);
    await unlessHung(
      page,
      page.evaluate(() => replayPage.warmUp()),
    );
  } catch (error) {
    await close();
    throw error;
  }
  const remote = new RemoteReplay({
    ask,
    progress: () => page.evaluate(() => replayPage.progress()),
    cancel: (id) => page.evaluate((cancelled) => replayPage.cancel(cancelled), id),
  });
  return {
    remote,
    get service() {
      return remote.serviceFor(currentAsker());
    },
    gone,
    close,
  };
}
