import browser from 'webextension-polyfill';
import { type DebuggedRealm, DebuggedRealms, type DebugSession } from '../../../control/debugged-realms.ts';
import { type CaptureOrder, loadOrderScript } from '../../../control/realm-messages.ts';
import type { WorkerAccess } from '../../model/host.ts';
import { messageOf } from '../../model/work.ts';
import { askBackground } from './ask-background.ts';
import { debuggerApi, TabDebugger } from './tab-debugger.ts';

interface Owner {
  order(): CaptureOrder | undefined;
  onJournal(realm: DebuggedRealm, text: string): void;
}

const choiceKey = (site: string): string => `workers:${site}`;

/**
 * Puts the recorder into a tab's workers, and an order to record from load into its sandboxed frames.
 * That takes the browser's debugger, for which the browser shows a warning bar. So it is attached only on a site that
 * is on, and only once the user asks or the page is seen to need it.
 */
export class TabWorkers {
  access: WorkerAccess = debuggerApi ? { kind: 'off' } : { kind: 'unavailable' };
  readonly #tabId: number;
  readonly #owner: Owner;
  #site?: string;
  /** What the user has said for this site, if anything. */
  #choice?: boolean;
  #isNeeded = false;
  #attached?: { debugger: TabDebugger; realms: DebuggedRealms<DebugSession> };
  #lastChange: Promise<void> = Promise.resolve();

  constructor(tabId: number, owner: Owner) {
    this.#tabId = tabId;
    this.#owner = owner;
  }

  list(): DebuggedRealm[] {
    return this.#attached?.realms.list() ?? [];
  }

  /** `site` is left out where gltape is off. Once needed, the debugger stays for as long as the tab is on that site. */
  follow(site: string | undefined, isNeeded: boolean): Promise<void> {
    return this.#change(async () => {
      if (site !== this.#site) {
        const stored = site ? (await browser.storage.local.get(choiceKey(site)))[choiceKey(site)] : undefined;
        [this.#site, this.#choice, this.#isNeeded] = [site, stored as boolean | undefined, false];
        if (this.access.kind === 'refused') this.access = { kind: 'off' };
      }
      this.#isNeeded ||= Boolean(site) && isNeeded;
    });
  }

  choose(isWanted: boolean): Promise<void> {
    return this.#change(async () => {
      if (!this.#site || !debuggerApi) return;
      await browser.storage.local.set({ [choiceKey(this.#site)]: isWanted });
      this.#choice = isWanted;
      if (!this.#attached) this.access = { kind: 'off' };
    });
  }

  /** Runs changes one at a time, and after each attaches or detaches as they call for. */
  #change(change: () => Promise<void>): Promise<void> {
    const result = this.#lastChange.then(change).then(() => {
      const isWanted = this.#choice ?? this.#isNeeded;
      if (isWanted && this.access.kind === 'off') return this.#attach();
      if (!isWanted && this.#attached) return this.#detach({ kind: 'off' });
    });
    this.#lastChange = result.catch(() => {});
    return result;
  }

  async #attach(): Promise<void> {
    if (!debuggerApi) return;
    const tabDebugger = new TabDebugger(debuggerApi, this.#tabId, (reason) => {
      this.#attached = undefined;
      this.access = { kind: reason === 'canceled_by_user' ? 'dismissed' : 'off' };
    });
    try {
      const recorder = await (await fetch('/worker-recorder.js')).text();
      const realms = new DebuggedRealms({
        flatten: true,
        asksDocuments: false,
        onChild: tabDebugger.onChild,
        documentScript: () => {
          const order = this.#owner.order();
          // The top document gets its order from DevTools, for that one reload.
          return order?.after && this.access.kind === 'on' ? loadOrderScript(order) : undefined;
        },
        workerScript: () => {
          const order = this.#owner.order();
          return order && !order.realm ? loadOrderScript(order) + recorder : recorder;
        },
        // The tab may have gone to a site that is off since the last poll.
        mayInject: async () => {
          const tab = await askBackground({ type: 'describe-tab', tabId: this.#tabId });
          return tab.supported && tab.enabled;
        },
        onJournal: this.#owner.onJournal,
      });
      await tabDebugger.attach();
      this.#attached = { debugger: tabDebugger, realms };
      await realms.follow(tabDebugger.root);
      if (this.#attached) this.access = { kind: 'on' };
    } catch (error) {
      await this.#detach({ kind: 'refused', reason: messageOf(error) });
    }
  }

  async #detach(access: WorkerAccess): Promise<void> {
    const attached = this.#attached;
    this.#attached = undefined;
    this.access = access;
    await attached?.debugger.detach();
  }
}
