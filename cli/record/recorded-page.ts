import { setTimeout as pause } from 'node:timers/promises';
import type { Browser, CDPSession } from 'playwright-core';
import { type DebuggedRealm, DebuggedRealms } from '../../core/remote/debugged-realms.ts';
import { FramePoller, type PolledFrame } from '../../core/remote/frame-poller.ts';
import { type CaptureOrder, loadOrderScript } from '../../core/remote/realm-messages.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { PageActivity } from './page-activity.ts';
import { onChild, openBlankPage, type Session } from './sessions.ts';

const SLOW_FRAME_MS = 300;
const LOAD_TIMEOUT_MS = 30_000;

export interface PageSettings {
  url: string;
  viewport: { width: number; height: number };
  /** The source of `injected/command-entry.ts`. */
  recorder: string;
}

/** A wait that does not keep the process alive. */
const after = <Value>(ms: number, value?: Value) => pause(ms, value as Value, { ref: false });

/** A page in the headless browser, with the recorder in each of its documents and workers. */
export class RecordedPage {
  readonly activity = new PageActivity();
  /** Why the page is no more, once it has crashed or closed. */
  ending?: CommandError;
  /** Pieces of journal, until the capture takes them. */
  readonly journal: [DebuggedRealm, string][] = [];
  readonly #root: CDPSession;
  readonly #page: Session;
  readonly #realms: DebuggedRealms<Session>;
  readonly #poller = new FramePoller<DebuggedRealm>((realm, request) => realm.ask(request));
  /** Rejects with `ending`. */
  readonly #ended: Promise<never>;
  /** A worker or frame that starts during a capture records from its first call. */
  #order?: CaptureOrder;

  private constructor(root: CDPSession, page: Session, recorder: string, order?: CaptureOrder) {
    this.#root = root;
    this.#page = page;
    this.#order = order;
    const script = (): string => `${this.#order ? loadOrderScript(this.#order) : ''}\n${recorder}`;
    this.#realms = new DebuggedRealms({
      flatten: false,
      asksDocuments: true,
      onChild,
      workerScript: script,
      documentScript: script,
      watch: (session) => this.activity.watch(session),
      onJournal: (realm, text) => this.journal.push([realm, text]),
    });
    this.#ended = new Promise((_, reject) => {
      page.on('Inspector.targetCrashed', () => reject(new CommandError('The page crashed while it was recorded.')));
      page.on('close', () => reject(new CommandError('The page closed while it was recorded.')));
    });
    this.#ended.catch((error) => {
      this.ending = error;
    });
    page.on('Page.javascriptDialogOpening', () =>
      page.send('Page.handleJavaScriptDialog', { accept: true }).catch(() => {}),
    );
  }

  /** With an order, each realm records from its first call. */
  static async open(browser: Browser, settings: PageSettings, order?: CaptureOrder): Promise<RecordedPage> {
    const root = await browser.newBrowserCDPSession();
    const page = await openBlankPage(root);
    const recorded = new RecordedPage(root, page, settings.recorder, order);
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

  async poll(order: CaptureOrder): Promise<PolledFrame<DebuggedRealm>[]> {
    this.#order = order;
    return this.#poller.poll(this.ending ? [] : this.#realms.list(), { order }, after(SLOW_FRAME_MS));
  }

  download(realm: DebuggedRealm, file: unknown): Promise<Uint8Array<ArrayBuffer>> {
    return Promise.race([this.#ended, realm.download(file)]);
  }

  close(): Promise<void> {
    return this.#root.detach();
  }
}
