import { randomUUID } from 'node:crypto';
import type { Browser } from 'playwright-core';
import type { ReplayService } from '../../core/protocol/replay-results.ts';
import { type BrowserOptions, withBrowser } from '../browser/launch.ts';
import { builtFile } from '../built-files.ts';
import { CommandError } from '../command-error.ts';
import { sendFile } from '../server/files.ts';
import { listenOnLoopback, type Responder } from '../server/loopback.ts';
import type { Answer, AnswerQuestion, Question } from './page.ts';
import { decode, encode } from './wire.ts';

declare const answerQuestion: AnswerQuestion;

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

/** Every method of the service, whichever it has, as a call of `ask`. */
function serviceOver(ask: (question: Question) => Promise<unknown>): ReplayService {
  return new Proxy({} as ReplayService, {
    // With a `then`, it would pass for a promise.
    get: (_, name) => (name === 'then' ? undefined : (...args: unknown[]) => ask([name as Question[0], args])),
  });
}

/** Runs the replay service in a new page of a browser, for as long as `use` runs. `script` is the built `page.ts`. */
export async function withReplayPage<Result>(
  browser: Browser,
  script: string,
  use: (replay: ReplayService) => Promise<Result>,
): Promise<Result> {
  const folder = `/${randomUUID()}/`;
  const exchanges: Exchanges = new Map();
  const page = await browser.newPage();
  const server = await listenOnLoopback(responderFor(folder, script, exchanges));

  async function ask(question: Question): Promise<unknown> {
    const path = folder + randomUUID();
    const pieces: Uint8Array[] = [];
    exchanges.set(path, { question: encode(question), answer: pieces });
    await page.evaluate((address) => answerQuestion(address), path).finally(() => exchanges.delete(path));
    const answer = decode(Buffer.concat(pieces)) as Answer;
    if ('failure' in answer) throw new CommandError(answer.failure);
    return answer.value;
  }

  try {
    await page.goto(server.origin + folder);
    return await use(serviceOver(ask));
  } finally {
    await Promise.all([server.close(), page.close()]);
  }
}

/** Opens a capture on a real GL context in a headless browser, for as long as `use` runs. */
export function withReplay<Result>(
  file: Uint8Array,
  options: BrowserOptions,
  use: (replay: ReplayService) => Promise<Result>,
): Promise<Result> {
  return withBrowser({ ...options, draftExtensions: true }, (browser) =>
    withReplayPage(browser, builtFile('cli/replay-page.js'), async (replay) => {
      await replay.open(file);
      return use(replay);
    }),
  );
}
