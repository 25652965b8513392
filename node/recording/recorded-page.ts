import { setTimeout as pause } from 'node:timers/promises';
import type { Browser, CDPSession, Page } from 'playwright-core';
import { type DebuggedRealm, DebuggedRealms } from '../../control/debugged-realms.ts';
import { FramePoller, POLL_PATIENCE_MS, type PolledFrame } from '../../control/frame-poller.ts';
import { type CaptureOrder, COMMAND_DOOR_KEY, loadOrderScript } from '../../control/realm-messages.ts';
import { watchSilence } from '../../replay/service/watchdog.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { currentAsker, uncounted } from '../watching.ts';
import { GPU_ANSWER_MS, gpuAnswers, hangOf } from './hangs.ts';
import { PageActivity } from './page-activity.ts';
import { attachToBrowser, attachToPage, onChild, openBlankPage, type TargetSession } from './sessions.ts';

const LOAD_TIMEOUT_MS = 30_000;

export interface PageSettings {
  url: string;
  viewport: { width: number; height: number };
  /** The source of `injected/command-entry.ts`. */
  recorder: string;
  /** How long the page or the GPU may be too busy to answer. */
  busyMs: number;
}

type Navigation = { errorText?: string; loaderId?: string };

/** A wait that does not keep the process alive. */
const after = <Value>(ms: number, value?: Value) => pause(ms, value as Value, { ref: false });

/** A page in the headless browser, with the recorder in each of its documents and workers. */
export class RecordedPage {
  readonly activity = new PageActivity();
  /** Why the page is no more, once it has crashed or closed. */
  ending?: CommandError;
  /** Pieces of journal, until the capture takes them. */
  readonly journal: [DebuggedRealm, string][] = [];
  readonly #browser: Browser;
  readonly #root: CDPSession;
  readonly #page: TargetSession;
  readonly #realms: DebuggedRealms<TargetSession>;
  readonly #poller = new FramePoller<DebuggedRealm>((realm, request) => realm.ask(request));
  /** Rejects with `ending`. */
  readonly #ended: Promise<never>;
  /** A worker or frame that starts during a capture records from its first call. */
  #order?: CaptureOrder;

  private constructor(browser: Browser, root: CDPSession, page: TargetSession, recorder: string, order?: CaptureOrder) {
    this.#browser = browser;
    this.#root = root;
    this.#page = page;
    this.#order = order;
    const script = (): string => `${this.#order ? loadOrderScript(this.#order) : ''}\n${recorder}`;
    this.#realms = new DebuggedRealms({
      flatten: true,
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
  }

  /** With an order, each realm records from its first call. */
  static async open(browser: Browser, settings: PageSettings, order?: CaptureOrder): Promise<RecordedPage> {
    currentAsker().report({ doing: 'Loading the page' });
    const root = await attachToBrowser(browser);
    const page = await uncounted(openBlankPage(root));
    const recorded = new RecordedPage(browser, root, page, settings.recorder, order);
    page.on('Page.javascriptDialogOpening', () =>
      page.send('Page.handleJavaScriptDialog', { accept: true }).catch(() => {}),
    );
    await recorded.#realms.follow(page);
    await page.send('Emulation.setDeviceMetricsOverride', {
      ...settings.viewport,
      deviceScaleFactor: 1,
      mobile: false,
    });
    await page.send('Emulation.setFocusEmulationEnabled', { enabled: true });
    const loaded = new Promise((resolve) => page.once('Page.loadEventFired', resolve));
    const navigation = await recorded.#navigate(settings.url);
    await recorded.#unlessHung(settings.busyMs, recorded.#checkStatus(settings.url, navigation));
    // A page can draw although one of its requests never ends.
    if (!order)
      await recorded.#unlessHung(settings.busyMs, Promise.race([recorded.#ended, loaded, after(LOAD_TIMEOUT_MS)]));
    return recorded;
  }

  /** Puts the recorder into a page that someone else drives, and that has loaded nothing yet. */
  static async attach(browser: Browser, driven: Page, recorder: string): Promise<RecordedPage> {
    const own = await driven.context().newCDPSession(driven);
    const { targetInfo } = await own.send('Target.getTargetInfo').finally(() => own.detach());
    const root = await attachToBrowser(browser);
    const page = await attachToPage(root, targetInfo.targetId);
    const recorded = new RecordedPage(browser, root, page, recorder);
    await recorded.#realms.follow(page);
    return recorded;
  }

  /** While `use` runs, every realm has the order: those that exist, and new ones from their first call. */
  async withOrder<Result>(order: CaptureOrder, use: () => Promise<Result>): Promise<Result> {
    const source = `globalThis[Symbol.for('${COMMAND_DOOR_KEY}')]?.ask(${JSON.stringify({ order })});`;
    const { identifier } = await this.#page.send('Page.addScriptToEvaluateOnNewDocument', { source });
    try {
      await this.poll(order);
      return await use();
    } finally {
      await this.#page.send('Page.removeScriptToEvaluateOnNewDocument', { identifier }).catch(() => {});
      await this.poll(undefined);
    }
  }

  #navigate(url: string): Promise<Navigation> {
    return Promise.race([
      this.#page.send('Page.navigate', { url }).catch((error) => ({ errorText: reasonOf(error) })),
      after(LOAD_TIMEOUT_MS, { errorText: `no answer in ${LOAD_TIMEOUT_MS / 1000} s` }),
    ]);
  }

  async #checkStatus(url: string, { errorText, loaderId = '' }: Navigation): Promise<void> {
    // The response is reported by the new document's process, before that process answers this.
    if (!errorText) await Promise.race([this.#page.send('Page.getFrameTree').catch(() => {}), after(LOAD_TIMEOUT_MS)]);
    const status = this.activity.statuses.get(loaderId) ?? 0;
    if (status >= 400) throw new CommandError(`${url} could not be loaded: its server answered with status ${status}.`);
    if (errorText)
      throw new CommandError(`${url} could not be loaded (${errorText}). Check the address and its server.`);
  }

  async #unlessHung(busyMs: number, loading: Promise<unknown>): Promise<void> {
    let endWatch = (): void => {};
    const hung = new Promise<true>((resolve) => {
      const ping = (): Promise<unknown> => this.#page.send('Runtime.evaluate', { expression: '0' });
      endWatch = watchSilence(ping, (seconds) => seconds * 1000 >= busyMs && resolve(true));
    });
    if (await Promise.race([loading.then(() => false), hung]).finally(endWatch)) throw await this.whyBusy(busyMs);
  }

  /** For a page that has not answered for `ms`. */
  async whyBusy(ms: number): Promise<CommandError> {
    return hangOf((await this.gpuAnswers(GPU_ANSWER_MS)) ? 'script' : 'gpu', ms);
  }

  gpuAnswers(withinMs: number): Promise<boolean> {
    return gpuAnswers(this.#browser, withinMs);
  }

  /** Lets the page run, and throws if it ends meanwhile. */
  async runFor(ms: number): Promise<void> {
    currentAsker().report({ doing: 'Letting the page run' });
    await Promise.race([this.#ended, after(ms)]);
  }

  async poll(order: CaptureOrder | undefined): Promise<PolledFrame<DebuggedRealm>[]> {
    this.#order = order;
    return this.#poller.poll(this.ending ? [] : this.#realms.list(), { order }, after(POLL_PATIENCE_MS));
  }

  async hasContext(): Promise<boolean> {
    return (await this.poll(this.#order)).some(({ report }) => report && report.use !== 'none');
  }

  download(realm: DebuggedRealm, file: unknown): Promise<Uint8Array<ArrayBuffer>> {
    const asker = currentAsker();
    const report = (done: number, bytes: number): void =>
      asker.report({ doing: 'Fetching the capture from the page', done: done / bytes });
    return Promise.race([this.#ended, realm.download(file, report)]);
  }

  /** A browser that has gone has closed it already. */
  close(): Promise<void> {
    return this.#root.detach().catch(() => {});
  }
}
