import { setTimeout as pause } from 'node:timers/promises';
import type { Browser, CDPSession } from 'playwright-core';
import { FramePoller, type PolledFrame } from '../../core/remote/frame-poller.ts';
import {
  type CaptureOrder,
  COMMAND_DOOR_KEY,
  type CommandDoor,
  loadOrderScript,
} from '../../core/remote/realm-messages.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { PageActivity } from './page-activity.ts';
import { PageRealms, type Realm } from './page-realms.ts';
import { openBlankPage, type Session } from './sessions.ts';

const SLOW_FRAME_MS = 300;
const LOAD_TIMEOUT_MS = 30_000;
const CHUNK_BYTES = 8 * 2 ** 20;

export interface PageSettings {
  url: string;
  viewport: { width: number; height: number };
  /** The source of `injected/command-entry.ts`. */
  recorder: string;
}

/** A wait that does not keep the process alive. */
const after = <Value>(ms: number, value?: Value) => pause(ms, value as Value, { ref: false });

/** Calls a function of the door. A realm without the recorder gives nothing. */
function knock<Name extends keyof CommandDoor>(realm: Realm, name: Name, ...args: Parameters<CommandDoor[Name]>) {
  const answer = realm.evaluate(`globalThis[Symbol.for('${COMMAND_DOOR_KEY}')]?.${name}(...${JSON.stringify(args)})`);
  return answer as Promise<Awaited<ReturnType<CommandDoor[Name]>> | undefined>;
}

/** A page in the headless browser, with the recorder in each of its documents and workers. */
export class RecordedPage {
  readonly activity = new PageActivity();
  readonly #root: CDPSession;
  readonly #page: Session;
  readonly #realms: PageRealms;
  readonly #poller = new FramePoller<Realm, number>((realm, request) => knock(realm, 'ask', request));
  /** Rejects when the page crashes or closes. */
  readonly #ended: Promise<never>;

  private constructor(root: CDPSession, page: Session, script: string) {
    this.#root = root;
    this.#page = page;
    this.#realms = new PageRealms(script, (session) => this.activity.watch(session));
    this.#ended = new Promise((_, reject) => {
      page.on('Inspector.targetCrashed', () => reject(new CommandError('The page crashed while it was recorded.')));
      page.on('close', () => reject(new CommandError('The page closed while it was recorded.')));
    });
    this.#ended.catch(() => {});
    page.on('Page.javascriptDialogOpening', () =>
      page.send('Page.handleJavaScriptDialog', { accept: true }).catch(() => {}),
    );
  }

  /** With an order, each realm records from its first call. */
  static async open(browser: Browser, settings: PageSettings, order?: CaptureOrder): Promise<RecordedPage> {
    const root = await browser.newBrowserCDPSession();
    const page = await openBlankPage(root);
    const recorded = new RecordedPage(root, page, `${order ? loadOrderScript(order) : ''}\n${settings.recorder}`);
    await recorded.#realms.follow(page);
    await page.send('Emulation.setDeviceMetricsOverride', {
      ...settings.viewport,
      deviceScaleFactor: 1,
      mobile: false,
    });
    await page.send('Emulation.setFocusEmulationEnabled', { enabled: true });
    const loaded = new Promise((resolve) => page.once('Page.loadEventFired', resolve));
    await recorded.#navigate(settings.url);
    // A page can draw although one of its requests never ends.
    if (!order) await Promise.race([recorded.#ended, loaded, after(LOAD_TIMEOUT_MS)]);
    return recorded;
  }

  async #navigate(url: string): Promise<void> {
    const { errorText, loaderId = '' }: { errorText?: string; loaderId?: string } = await Promise.race([
      this.#page.send('Page.navigate', { url }).catch((error) => ({ errorText: reasonOf(error) })),
      after(LOAD_TIMEOUT_MS, { errorText: `no answer in ${LOAD_TIMEOUT_MS / 1000} s` }),
    ]);
    // The response is reported by the new document's process, before that process answers this.
    if (!errorText) await Promise.race([this.#page.send('Page.getFrameTree').catch(() => {}), after(LOAD_TIMEOUT_MS)]);
    const status = this.activity.statuses.get(loaderId) ?? 0;
    if (status >= 400) throw new CommandError(`${url} could not be loaded: its server answered with status ${status}.`);
    if (errorText)
      throw new CommandError(`${url} could not be loaded (${errorText}). Check the address and its server.`);
  }

  poll(order: CaptureOrder): Promise<PolledFrame<Realm, number>[]> {
    const polled = this.#poller.poll(this.#realms.list(), { order, maxObjects: 0 }, after(SLOW_FRAME_MS));
    return Promise.race([this.#ended, polled]);
  }

  /** In chunks through the debugging connection, which no content security policy can block. */
  async download(realm: Realm, size: number): Promise<Uint8Array> {
    const file = Buffer.alloc(size);
    for (let start = 0; start < size; start += CHUNK_BYTES) {
      const reading = knock(realm, 'read', start, start + CHUNK_BYTES).catch((error) => {
        throw new CommandError(`The capture could not be read from the page: ${reasonOf(error)}`);
      });
      file.write((await Promise.race([this.#ended, reading])) as string, start, 'base64');
    }
    return file;
  }

  close(): Promise<void> {
    return this.#root.detach();
  }
}
