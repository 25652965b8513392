import browser, { type Events, type Runtime } from 'webextension-polyfill';
import type { DebugSession, DebugTarget, ProtocolJson } from '../../../control/debugged-realms.ts';
import { DEBUGGER_PORT } from '../../../control/extension-messages.ts';

type Source = { tabId?: number; sessionId?: string };

interface DebuggerApi {
  attach(target: Source, version: string): Promise<void>;
  detach(target: Source): Promise<void>;
  sendCommand(target: Source, method: string, params?: object): Promise<ProtocolJson>;
  onEvent: Events.Event<(source: Source, method: string, params: ProtocolJson) => void>;
  onDetach: Events.Event<(source: Source, reason: string) => void>;
}

/** Firefox has none. */
export const debuggerApi = (globalThis as { chrome?: { debugger?: DebuggerApi } }).chrome?.debugger;

class TabSession extends EventTarget implements DebugSession {
  readonly send: DebugSession['send'];

  constructor(api: DebuggerApi, source: Source) {
    super();
    this.send = (method, params) => api.sendCommand(source, method, params);
  }

  on(event: string, listener: (params: ProtocolJson) => void): void {
    this.addEventListener(event, (fired) => listener((fired as CustomEvent).detail));
  }

  emit(event: string, detail?: unknown): void {
    this.dispatchEvent(new CustomEvent(event, { detail }));
  }
}

/** One attachment of the browser's debugger to a tab. */
export class TabDebugger {
  readonly root: TabSession;
  readonly #api: DebuggerApi;
  readonly #tabId: number;
  readonly #onEnd: (reason: string) => void;
  readonly #children = new Map<string, TabSession>();
  #port?: Runtime.Port;

  /** `onEnd` runs when the browser or the user ends the attachment. */
  constructor(api: DebuggerApi, tabId: number, onEnd: (reason: string) => void) {
    this.#api = api;
    this.#tabId = tabId;
    this.#onEnd = onEnd;
    this.root = new TabSession(api, { tabId });
  }

  async attach(): Promise<void> {
    const target = { tabId: this.#tabId };
    // One may be left from a panel that closed while the background script was stopped.
    await this.#api.detach(target).catch(() => {});
    await this.#api.attach(target, '1.3');
    this.#api.onEvent.addListener(this.#takeEvent);
    this.#api.onDetach.addListener(this.#takeDetach);
    this.#holdPort();
  }

  async detach(): Promise<void> {
    this.#close();
    await this.#api.detach({ tabId: this.#tabId }).catch(() => {});
  }

  readonly onChild = (parent: DebugSession, listener: (child: DebugSession, target: DebugTarget) => void): void => {
    parent.on('Target.attachedToTarget', ({ sessionId, targetInfo: { type, url }, waitingForDebugger }) => {
      const child = new TabSession(this.#api, { tabId: this.#tabId, sessionId });
      this.#children.set(sessionId, child);
      parent.on('close', () => this.#closeChild(sessionId));
      listener(child, { type, url, isWaiting: waitingForDebugger });
    });
    parent.on('Target.detachedFromTarget', ({ sessionId }) => this.#closeChild(sessionId));
  };

  readonly #takeEvent = ({ tabId, sessionId }: Source, method: string, params: unknown): void => {
    if (tabId === this.#tabId) (sessionId ? this.#children.get(sessionId) : this.root)?.emit(method, params);
  };

  readonly #takeDetach = ({ tabId }: Source, reason: string): void => {
    if (tabId !== this.#tabId) return;
    this.#close();
    this.#onEnd(reason);
  };

  /** The background script detaches when this port closes, as it does with the panel. */
  #holdPort(): void {
    this.#port = browser.runtime.connect({ name: DEBUGGER_PORT + this.#tabId });
    this.#port.onDisconnect.addListener(() => this.#port && this.#holdPort());
  }

  #closeChild(sessionId: string): void {
    const child = this.#children.get(sessionId);
    this.#children.delete(sessionId);
    child?.emit('close');
  }

  #close(): void {
    this.#api.onEvent.removeListener(this.#takeEvent);
    this.#api.onDetach.removeListener(this.#takeDetach);
    this.#port?.disconnect();
    this.#port = undefined;
    this.root.emit('close');
  }
}
