import { type Signal, signal } from '@preact/signals';
import browser from 'webextension-polyfill';
import { followRace } from '../../../core/remote/capture-race.ts';
import { FramePoller, type PolledFrame } from '../../../core/remote/frame-poller.ts';
import { type CaptureOrder, loadOrderScript } from '../../../core/remote/realm-messages.ts';
import type { InspectedPage, PageCaptureOptions, PageStatus } from '../../host.ts';
import { askBackground } from './ask-background.ts';
import { checkCanCapture, statusOf } from './page-status.ts';
import { checkReport } from './report-schema.ts';

const POLL_MS = { idle: 700, connecting: 200, capturing: 50 };
const SLOW_FRAME_MS = 300;
const MAX_LIVE_OBJECTS = 200;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

function orderFor({ frames, stacks, fromReload, target }: PageCaptureOptions): CaptureOrder {
  // A realm and its contexts do not outlive a reload.
  return { id: crypto.randomUUID(), frames, stacks, ...(fromReload ? { after: Date.now() } : target) };
}

/** Polls and keeps no connection, so a navigation or a stopped background script leaves nothing to mend. */
export class InspectedTab implements InspectedPage {
  readonly status: Signal<PageStatus> = signal({ kind: 'connecting' });
  readonly #tabId: number;
  readonly #poller: FramePoller<number, Blob>;
  #order?: CaptureOrder;

  constructor(tabId: number) {
    this.#tabId = tabId;
    this.#poller = new FramePoller(async (frameId, request) =>
      checkReport(await askBackground({ type: 'ask-frame', tabId, frameId, request })),
    );
    this.#watch();
  }

  async setEnabled(enabled: boolean): Promise<void> {
    const tab = await askBackground({ type: 'set-enabled', tabId: this.#tabId, enabled });
    if (!tab.supported) throw new Error(tab.reason);
    await this.#poll();
  }

  async reload(): Promise<void> {
    browser.devtools.inspectedWindow.reload({});
  }

  async capture(options: PageCaptureOptions): Promise<Blob> {
    if (this.#order) throw new Error('Another capture is still running.');
    const order = orderFor(options);
    this.#order = order;
    try {
      if (options.fromReload) {
        options.onProgress({ phase: 'reloading' });
        await this.#pollFor(options);
        browser.devtools.inspectedWindow.reload({ injectedScript: loadOrderScript(order) });
      }
      return await this.#collect(order, options);
    } finally {
      this.#order = undefined;
      // A request without an order makes every document let go of its capture.
      this.#poll().catch(() => {});
    }
  }

  finishCapture(): void {
    if (this.#order) this.#order.finish = true;
  }

  async #collect(order: CaptureOrder, options: PageCaptureOptions): Promise<Blob> {
    for (; ; await pause(POLL_MS.capturing)) {
      const state = followRace(order, await this.#pollFor(options))?.state;
      if (state?.phase === 'done') return state.file;
      if (state?.phase === 'failed') throw new Error(state.message);
      options.onProgress(state ?? { phase: options.fromReload ? 'reloading' : 'waiting' });
    }
  }

  async #pollFor({ signal, fromReload }: PageCaptureOptions): Promise<PolledFrame<number, Blob>[]> {
    const frames = await this.#poll();
    signal.throwIfAborted();
    checkCanCapture(this.status.value, fromReload);
    return frames;
  }

  async #watch(): Promise<never> {
    for (;;) {
      if (!this.#order) await this.#poll().catch(() => {});
      await pause(this.status.value.kind === 'connecting' ? POLL_MS.connecting : POLL_MS.idle);
    }
  }

  async #poll(): Promise<PolledFrame<number, Blob>[]> {
    const tab = await askBackground({ type: 'describe-tab', tabId: this.#tabId });
    const frameIds = tab.supported && tab.enabled ? tab.frames.map(({ frameId }) => frameId) : [];
    const request = this.#order ? { order: this.#order } : { maxObjects: MAX_LIVE_OBJECTS };
    const frames = await this.#poller.poll(frameIds, request, pause(SLOW_FRAME_MS));
    const status = statusOf(tab, frames);
    if (JSON.stringify(status) !== JSON.stringify(this.status.value)) this.status.value = status;
    return frames;
  }
}
