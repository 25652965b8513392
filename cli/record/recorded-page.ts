import { setTimeout as pause } from 'node:timers/promises';
import type { Browser, Frame, Page, Request } from 'playwright-core';
import { FramePoller, type PolledFrame } from '../../core/remote/frame-poller.ts';
import {
  type CaptureOrder,
  COMMAND_DOOR_KEY,
  type CommandDoor,
  loadOrderScript,
} from '../../core/remote/realm-messages.ts';
import { CommandError, reasonOf } from '../command-error.ts';

const SLOW_FRAME_MS = 300;
const LOAD_TIMEOUT_MS = 30_000;
const CHUNK_BYTES = 8 * 2 ** 20;

export interface PageSettings {
  url: string;
  viewport: { width: number; height: number };
  /** The source of `injected/command-entry.ts`. */
  recorder: string;
}

/** A page in the headless browser, with the recorder in each of its documents. */
export class RecordedPage {
  /** The first thing that went wrong in the page, which often is why it does not draw. */
  firstProblem?: string;
  readonly #page: Page;
  readonly #requests = new Set<Request>();
  #hasCrashed = false;
  readonly #poller = new FramePoller<Frame, number>((frame, request) =>
    frame.evaluate(
      ({ key, request }) => (Reflect.get(globalThis, Symbol.for(key)) as CommandDoor | undefined)?.ask(request),
      { key: COMMAND_DOOR_KEY, request },
    ),
  );

  private constructor(page: Page) {
    this.#page = page;
    const note = (problem: string): void => {
      this.firstProblem ??= problem;
    };
    page.on('pageerror', (error) => note(`It threw "${reasonOf(error)}".`));
    page.on('console', (message) => {
      const { url } = message.location();
      if (message.type() !== 'error' || url.endsWith('/favicon.ico')) return;
      note(`Its console says "${message.text().split('\n')[0]}"${url && ` (${url.split('/').at(-1)})`}.`);
    });
    page.on('request', (request) => this.#requests.add(request));
    page.on('requestfinished', (request) => this.#requests.delete(request));
    page.on('requestfailed', (request) => this.#requests.delete(request));
    page.on('crash', () => {
      this.#hasCrashed = true;
    });
  }

  /** With an order, each document records from its first call. */
  static async open(browser: Browser, settings: PageSettings, order?: CaptureOrder): Promise<RecordedPage> {
    const { url, viewport, recorder } = settings;
    const page = await browser.newPage({ viewport });
    const recorded = new RecordedPage(page);
    await page.addInitScript(`${order ? loadOrderScript(order) : ''}\n${recorder}`);
    const response = await page.goto(url, { waitUntil: 'commit', timeout: LOAD_TIMEOUT_MS }).catch((error) => {
      const reason = reasonOf(error).replace(/ at \S+$|\.$/, '');
      throw new CommandError(`${url} could not be loaded (${reason}). Check the address and its server.`);
    });
    if (response && response.status() >= 400) {
      throw new CommandError(`${url} could not be loaded: its server answered with status ${response.status()}.`);
    }
    // A page can draw although one of its requests never ends.
    if (!order) await page.waitForLoadState('load', { timeout: LOAD_TIMEOUT_MS }).catch(() => {});
    return recorded;
  }

  get isLoading(): boolean {
    return this.#requests.size > 0;
  }

  poll(order: CaptureOrder): Promise<PolledFrame<Frame, number>[]> {
    if (this.#hasCrashed) throw new CommandError('The page crashed while it was being recorded.');
    if (this.#page.isClosed()) throw new CommandError('The browser closed while the page was being recorded.');
    return this.#poller.poll(this.#page.frames(), { order, maxObjects: 0 }, pause(SLOW_FRAME_MS, 0, { ref: false }));
  }

  /** In chunks through the debugging connection, which no content security policy can block. */
  async download(frame: Frame, size: number): Promise<Uint8Array> {
    const file = Buffer.alloc(size);
    for (let start = 0; start < size; start += CHUNK_BYTES) {
      const chunk = await frame.evaluate(
        ({ key, start, end }) => (Reflect.get(globalThis, Symbol.for(key)) as CommandDoor).read(start, end),
        { key: COMMAND_DOOR_KEY, start, end: start + CHUNK_BYTES },
      );
      file.write(chunk, start, 'base64');
    }
    return file;
  }

  close(): Promise<void> {
    return this.#page.close();
  }
}
