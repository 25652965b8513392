import { type Signal, signal } from '@preact/signals';
import browser, { type Runtime } from 'webextension-polyfill';
import type { JournalMessage } from '../../../control/extension-messages.ts';
import { FramePoller, POLL_PATIENCE_MS, type PolledFrame } from '../../../control/frame-poller.ts';
import { checkReport } from '../../../control/message-schemas.ts';
import { ARMED_POLL_MS, PageCapture } from '../../../control/page-capture.ts';
import { type CaptureOrder, type Highlight, loadOrderScript } from '../../../control/realm-messages.ts';
import { patternOf } from '../../../control/sites.ts';
import { readBlob, toBlob } from '../../model/blobs.ts';
import type { InspectedPage, PageCaptureOptions, PageRecording, PageStatus } from '../../model/host.ts';
import { LiveFigures } from '../../model/live-figures.ts';
import { LiveShaders } from '../../model/live-shaders.ts';
import { askBackground } from './ask-background.ts';
import { needsDebugger, notesOnMissedWorkers, obstacleOf, type RealmKey, statusOf } from './page-status.ts';
import { TabWorkers } from './tab-workers.ts';

const POLL_MS = { idle: 700, connecting: 200, capturing: 50 };
/** How long a canvas gets for its next frame, once another has given all of its own. */
const FRAME_MS = 3000;
const MAX_LIVE_OBJECTS = 200;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

async function askForAccess(sites: string[]): Promise<void> {
  // Firefox gives a panel no such API.
  if (!browser.permissions)
    throw new Error(
      "This browser asks for access to a site only from its toolbar: press gltape's button there, under Extensions.",
    );
  await browser.permissions.request({ origins: sites.map(patternOf) });
}

function orderFor({ frames, stacks, usedOnly, fromReload, target, flight }: PageCaptureOptions): CaptureOrder {
  // A realm and its contexts do not outlive a reload.
  return {
    id: crypto.randomUUID(),
    frames,
    stacks,
    usedOnly,
    flight,
    ...(fromReload ? { after: Date.now() } : target),
  };
}

async function downloadFor(
  { signal, onProgress }: PageCaptureOptions,
  key: RealmKey,
  file: unknown,
): Promise<Uint8Array<ArrayBuffer>> {
  const report = (done: number, total: number): void => {
    signal.throwIfAborted();
    onProgress({ phase: 'transferring', done, total });
  };
  if (typeof key !== 'number') return key.download(file, report);
  if (file instanceof Blob) return readBlob(file, (done) => report(done, file.size));
  throw new Error('The page sent something that is no file.');
}

/** Polls documents and keeps no connection to them, so a navigation or a stopped background script leaves nothing to mend. */
export class InspectedTab implements InspectedPage {
  readonly status: Signal<PageStatus> = signal({ kind: 'connecting' });
  readonly live = new LiveFigures();
  readonly shaders = new LiveShaders();
  readonly #tabId: number;
  readonly #poller: FramePoller<RealmKey>;
  readonly #workers: TabWorkers;
  #order?: CaptureOrder;
  #pageCapture?: PageCapture<RealmKey>;
  #highlight?: Highlight;
  /** As of the last poll, since the browser takes a request for access only at once after a click. */
  #lacking: string[] = [];
  /** Settles when the last capture is over. */
  #ended?: Promise<unknown>;

  constructor(tabId: number) {
    this.#tabId = tabId;
    this.#poller = new FramePoller(async (key, request) =>
      typeof key === 'number'
        ? checkReport(await askBackground({ type: 'ask-frame', tabId, frameId: key, request }))
        : key.ask(request),
    );
    this.#workers = new TabWorkers(tabId, {
      order: () => this.#order,
      onJournal: (realm, text) => this.#pageCapture?.receive(realm, text),
    });
    browser.runtime.onMessage.addListener((message: unknown, { tab, frameId = 0 }: Runtime.MessageSender) => {
      const { type, text } = message as JournalMessage;
      if (type === 'journal' && tab?.id === tabId) this.#pageCapture?.receive(frameId, text);
    });
    // A mark is of the moment at which it is asked for.
    this.live.mark.subscribe((mark) => mark && this.#poll().catch(() => {}));
    this.shaders.order.subscribe((order) => order && this.#poll().catch(() => {}));
    this.#watch();
  }

  async setEnabled(enabled: boolean): Promise<void> {
    if (enabled && this.#lacking.length > 0) await askForAccess(this.#lacking);
    const tab = await askBackground({ type: 'set-enabled', tabId: this.#tabId, enabled });
    if (!tab.supported) throw new Error(tab.reason);
    if (enabled && !tab.enabled)
      throw new Error(`The browser was not allowed to let gltape into ${tab.site}, so it stays off.`);
    await this.#poll();
  }

  async setWorkersEnabled(enabled: boolean): Promise<void> {
    // Their recordings would be out of reach afterwards.
    if (!enabled && this.#pageCapture?.hasBegun) {
      this.finishCapture('the recording of workers was turned off');
      await this.#ended;
    }
    await this.#workers.choose(enabled);
    if (this.#workers.access.kind === 'on') await this.reload();
    await this.#poll();
  }

  async reload(): Promise<void> {
    browser.devtools.inspectedWindow.reload({});
  }

  highlight(canvas?: Highlight): void {
    this.#highlight = canvas;
    this.#poll().catch(() => {});
  }

  async capture(options: PageCaptureOptions): Promise<PageRecording> {
    if (this.#order) throw new Error('Another capture is still running.');
    const recording = this.#record(options);
    this.#ended = recording.catch(() => {});
    return recording;
  }

  async #record(options: PageCaptureOptions): Promise<PageRecording> {
    const { fromReload } = options;
    const order = orderFor(options);
    const download = downloadFor.bind(null, options);
    const pageCapture = new PageCapture(order, { fromLoad: fromReload, frameMs: FRAME_MS, download });
    [this.#order, this.#pageCapture, this.#highlight] = [order, pageCapture, undefined];
    try {
      if (fromReload) {
        options.onProgress({ phase: 'reloading' });
        await this.#pollFor(options);
        browser.devtools.inspectedWindow.reload({ injectedScript: loadOrderScript(order) });
      }
      while (!(await pageCapture.update(await this.#pollFor(options)))) {
        const { progress } = pageCapture;
        const isReloading = fromReload && progress.phase === 'waiting' && !pageCapture.hasStarted;
        const isSaving = order.flight && order.finish && progress.phase !== 'packing';
        options.onProgress(isReloading ? { phase: 'reloading' } : isSaving ? { phase: 'saving' } : progress);
        await pause(order.flight && !order.finish ? ARMED_POLL_MS : POLL_MS.capturing);
      }
      return { file: await this.#assemble(pageCapture, options), url: pageCapture.pageUrl };
    } finally {
      [this.#order, this.#pageCapture] = [undefined, undefined];
      // A request without an order makes every document let go of its capture.
      this.#poll().catch(() => {});
    }
  }

  finishCapture(reason = 'it was stopped in the panel'): void {
    this.#pageCapture?.finish(reason);
  }

  async #assemble(
    pageCapture: PageCapture<RealmKey>,
    { target, signal, onProgress }: PageCaptureOptions,
  ): Promise<Blob> {
    let pausedAt = performance.now();
    const file = await pageCapture.assemble(target ? [] : notesOnMissedWorkers(this.status.value), async (progress) => {
      if (performance.now() - pausedAt < POLL_MS.capturing) return;
      onProgress({ phase: 'packing', ...progress });
      await pause(0);
      signal.throwIfAborted();
      pausedAt = performance.now();
    });
    return toBlob(file, () => signal.throwIfAborted());
  }

  async #pollFor({ signal, fromReload }: PageCaptureOptions): Promise<PolledFrame<RealmKey>[]> {
    const frames = await this.#poll();
    signal.throwIfAborted();
    const obstacle = obstacleOf(this.status.value, fromReload);
    // What was drawn before the tab went elsewhere is kept.
    const { frames: drawn, hasBegun, isFilled, lostWindow } = this.#pageCapture ?? {};
    if (this.status.value.kind === 'off' && hasBegun) this.finishCapture('gltape was turned off for the site');
    else if (obstacle && !drawn && !isFilled) throw new Error([lostWindow, obstacle].filter(Boolean).join(' '));
    return frames;
  }

  async #watch(): Promise<never> {
    for (;;) {
      if (!this.#order) await this.#poll().catch(() => {});
      await pause(this.status.value.kind === 'connecting' ? POLL_MS.connecting : POLL_MS.idle);
    }
  }

  async #poll(): Promise<PolledFrame<RealmKey>[]> {
    const tab = await askBackground({ type: 'describe-tab', tabId: this.#tabId });
    this.#lacking = tab.supported ? tab.lacking : [];
    // A page keeps the recorder when its site is turned off, so what it has recorded can still be fetched.
    const on = tab.supported && (tab.enabled || this.#pageCapture?.hasBegun) ? tab : undefined;
    const keys = on ? [...on.frames.map(({ frameId }) => frameId), ...this.#workers.list()] : [];
    const order = this.#order;
    // A hidden panel has no size. It still has to hear of new workers, but needs no list of objects.
    const maxObjects = document.hidden || innerWidth * innerHeight === 0 ? undefined : MAX_LIVE_OBJECTS;
    const request = order ? { order } : { maxObjects, highlight: this.#highlight };
    const always = { live: this.live.request, shaders: this.shaders.order.value };
    const frames = await this.#poller.poll(keys, { ...request, ...always }, pause(POLL_PATIENCE_MS));
    for (const model of [this.live, this.shaders]) model.take(frames.flatMap(({ report }) => report ?? []));
    await this.#workers.follow(
      on?.site,
      needsDebugger(frames, order?.after !== undefined && !this.#pageCapture?.hasStarted),
    );
    const status = statusOf(tab, frames, this.#workers.access);
    if (JSON.stringify(status) !== JSON.stringify(this.status.value)) this.status.value = status;
    return frames;
  }
}
