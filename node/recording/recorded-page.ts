import { setTimeout as pause } from 'node:timers/promises';
import type { Browser, CDPSession, Page } from 'playwright-core';
import { type DebuggedRealm, DebuggedRealms } from '../../control/debugged-realms.ts';
import { FramePoller, POLL_PATIENCE_MS, type PolledFrame } from '../../control/frame-poller.ts';
import {
  type CaptureOrder,
  COMMAND_DOOR_KEY,
  loadOrderScript,
  type OtherContext,
} from '../../control/realm-messages.ts';
import { watchSilence } from '../../replay/service/watchdog.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { currentAsker, uncounted } from '../watching.ts';
import { awaitCue } from './cue.ts';
import { GPU_ANSWER_MS, gpuAnswers, hangOf } from './hangs.ts';
import { PageActivity } from './page-activity.ts';
import { attachToBrowser, onChild, type TargetSession } from './sessions.ts';
import { LOGIN_ADVICE, lookAt, whySilent } from './silence.ts';
import { type StorageState, withoutSecrets } from './storage-state.ts';
import { attachToDriven, openTab, type TabSettings } from './tab.ts';

const LOAD_TIMEOUT_MS = 30_000;
/** For what is asked only to word a message. */
const ANSWER_MS = 2000;

export interface PageSettings extends TabSettings {
  url: string;
  /** The source of `injected/command-entry.ts`. */
  recorder: string;
  /** How long the page or the GPU may be too busy to answer. */
  busyMs: number;
}

type Navigation = { errorText?: string; loaderId?: string };

/** A wait that does not keep the process alive. */
const after = <Value>(ms: number, value?: Value) => pause(ms, value as Value, { ref: false });

/** A page in a browser, with the recorder in each of its documents and workers. */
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
  /** Of a page that gltape has opened itself. */
  #opened?: { settings: PageSettings; driven?: Page };
  #loaded?: Promise<unknown>;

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

  /** Loads a page for `work`, and closes it afterwards. With an order, each realm records from its first call. */
  static async use<Result>(
    browser: Browser,
    settings: PageSettings,
    order: CaptureOrder | undefined,
    work: (page: RecordedPage) => Promise<Result>,
  ): Promise<Result> {
    currentAsker().report({ doing: 'Loading the page' });
    const root = await attachToBrowser(browser);
    const tab = await uncounted(openTab(browser, root, settings));
    const recorded = new RecordedPage(browser, root, tab.session, settings.recorder, order);
    recorded.#opened = { settings, driven: tab.driven };
    try {
      await recorded.#load(settings, !order);
      return await work(recorded);
    } finally {
      await tab.close();
      // A page that hangs may never answer.
      void recorded.close();
    }
  }

  /** Puts the recorder into a page that someone else drives, and that has loaded nothing yet. */
  static async attach(browser: Browser, driven: Page, recorder: string): Promise<RecordedPage> {
    const root = await attachToBrowser(browser);
    const page = await attachToDriven(root, driven);
    const recorded = new RecordedPage(browser, root, page, recorder);
    await recorded.#realms.follow(page);
    return recorded;
  }

  async #load({ url, busyMs }: PageSettings, waitsForLoad: boolean): Promise<void> {
    await this.#realms.follow(this.#page);
    const loaded = new Promise((resolve) => this.#page.once('Page.loadEventFired', resolve));
    await this.#unlessHung(busyMs, this.#checkStatus(url, await this.#navigate(url)));
    // A page can draw although one of its requests never ends.
    this.#loaded = Promise.race([loaded, after(LOAD_TIMEOUT_MS)]);
    if (waitsForLoad) await this.#unlessHung(busyMs, Promise.race([this.#ended, this.#loaded]));
  }

  /** Runs what the user does to the page once it has loaded, if anything. */
  async runBefore(): Promise<void> {
    const { settings, driven } = this.#opened ?? {};
    if (!settings?.before || !driven) return;
    await Promise.race([this.#ended, this.#loaded]);
    currentAsker().report({ doing: 'Running the steps before the recording' });
    try {
      await driven.waitForURL(({ href }) => href !== 'about:blank', { waitUntil: 'commit' });
      await settings.before(driven);
    } catch (error) {
      const awaited = /waiting for ((?:locator|getBy).*\))/.exec(String(error))?.[1];
      const reason = `${reasonOf(error).replace(/\.$/, '')}${awaited ? `, waiting for ${awaited}` : ''}`;
      throw new CommandError(await this.#withoutSecrets(`The steps of --before failed: ${reason}.`));
    }
  }

  awaitCue(): Promise<void> {
    return uncounted(awaitCue(this.#page, this.#ended));
  }

  /** The new documents and workers record from their first call. */
  async reloadWith(order: CaptureOrder): Promise<void> {
    order.after = Date.now();
    await this.#giveNewDocuments(order);
    this.#order = order;
    await this.#page.send('Page.reload');
  }

  #giveNewDocuments(order: CaptureOrder): Promise<{ identifier: string }> {
    const source = `globalThis[Symbol.for('${COMMAND_DOOR_KEY}')]?.ask(${JSON.stringify({ order })});`;
    return this.#page.send('Page.addScriptToEvaluateOnNewDocument', { source });
  }

  /** The first thing that went wrong in the page, as a sentence. */
  async firstProblem(): Promise<string | undefined> {
    const { firstProblem } = this.activity;
    return firstProblem && this.#withoutSecrets(firstProblem);
  }

  /** Why the page has drawn nothing, and what to do. It is empty if nothing tells. */
  async whySilent(hasContext: boolean): Promise<string> {
    const sight = await Promise.race([lookAt(this.#page).catch(() => undefined), after(ANSWER_MS, undefined)]);
    const others = await this.otherContexts();
    const askedUrl = this.#opened?.settings.url ?? 'about:blank';
    return this.#withoutSecrets(
      whySilent({ askedUrl, sight, others, hasContext, problem: this.activity.firstProblem }),
    );
  }

  /** A page may print what it was given, or what a login has left since. */
  async #withoutSecrets(text: string): Promise<string> {
    const ask = async (): Promise<Partial<StorageState>> => {
      const { cookies } = await this.#page.send('Network.getCookies');
      const expression = '[localStorage, sessionStorage].flatMap(Object.values)';
      const { result } = await this.#page.send('Runtime.evaluate', { expression, returnByValue: true, silent: true });
      const localStorage = [result.value ?? []].flat().map((value) => ({ name: '', value: String(value) }));
      return { cookies: cookies as StorageState['cookies'], origins: [{ origin: '', localStorage }] };
    };
    const now = await Promise.race([ask().catch(() => ({})), after(ANSWER_MS, {})]);
    return withoutSecrets(withoutSecrets(text, this.#opened?.settings.storageState ?? {}), now);
  }

  /** While `use` runs, every realm has the order: those that exist, and new ones from their first call. */
  async withOrder<Result>(order: CaptureOrder, use: () => Promise<Result>): Promise<Result> {
    const { identifier } = await this.#giveNewDocuments(order);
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
    const { settings } = this.#opened ?? {};
    const failure = `${url.replace(/\/\/[^/@]*@/, '//')} could not be loaded`;
    const needsLogin = status === 401 || status === 403 || !!errorText?.includes('INVALID_AUTH');
    // The steps, or the user, may log in on the very page that refuses.
    if (needsLogin && !errorText && (settings?.before || settings?.headed)) return;
    const advice = needsLogin
      ? ` It wants a login. ${LOGIN_ADVICE}`
      : errorText?.includes('ERR_CERT_') && ' If the certificate is your own, pass --ignore-https-errors.';
    if (status >= 400) throw new CommandError(`${failure}: its server answered with status ${status}.${advice || ''}`);
    if (errorText)
      throw new CommandError(`${failure} (${errorText}).${advice || ' Check the address and its server.'}`);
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

  get isLoading(): boolean {
    return this.activity.isLoading || this.#realms.isIncomplete;
  }

  async otherContexts(): Promise<OtherContext[]> {
    return (await this.poll(this.#order)).flatMap(({ report }) => report?.others ?? []);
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
