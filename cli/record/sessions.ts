// Playwright passes on no messages of sessions that it did not make, so each child's travel inside its parent's.
import { EventEmitter } from 'node:events';
import type { CDPSession } from 'playwright-core';
import type { DebugSession, DebugTarget } from '../../core/remote/debugged-realms.ts';

/**
 * A sandboxed `srcdoc` frame in a process of its own does not wait for the debugger. The flag replaces Playwright's, so
 * it also names the features that would reach out to the network.
 */
export const BROWSER_FLAGS = [
  '--disable-features=IsolateSandboxedIframes,HttpsUpgrades,MediaRouter,OptimizationHints,Translate',
];

/** A debugging connection to the browser, a page, a frame in another process, or a worker. */
export type Session = Pick<CDPSession, 'send' | 'on' | 'once'> & DebugSession;

class ChildSession extends EventEmitter {
  readonly #post: (message: string) => Promise<unknown>;
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #lastId = 0;

  constructor(post: (message: string) => Promise<unknown>) {
    super();
    this.#post = post;
  }

  send(method: string, params: object = {}): Promise<unknown> {
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { resolve, reject });
      this.#post(JSON.stringify({ id, method, params })).catch(reject);
    }).finally(() => this.#waiting.delete(id));
  }

  receive(message: string): void {
    const { id, result, error, method, params } = JSON.parse(message);
    if (method) this.emit(method, params);
    else if (error) this.#waiting.get(id)?.reject(new Error(error.message));
    else this.#waiting.get(id)?.resolve(result);
  }

  close(): void {
    for (const { reject } of this.#waiting.values()) reject(new Error('The page or its worker went away.'));
    this.emit('close');
  }
}

/** Gives a session for each target that `parent` attaches to from now on. */
export function onChild(parent: Session, listener: (child: Session, target: DebugTarget) => void): void {
  const children = new Map<string, ChildSession>();
  parent.on('Target.attachedToTarget', ({ sessionId, targetInfo: { type, url }, waitingForDebugger }) => {
    const child = new ChildSession((message) => parent.send('Target.sendMessageToTarget', { sessionId, message }));
    children.set(sessionId, child);
    listener(child as unknown as Session, { type, url, isWaiting: waitingForDebugger });
  });
  parent.on('Target.receivedMessageFromTarget', ({ sessionId, message }) => children.get(sessionId)?.receive(message));
  parent.on('Target.detachedFromTarget', ({ sessionId }) => {
    children.get(sessionId)?.close();
    children.delete(sessionId);
  });
  parent.on('close', () => {
    for (const child of children.values()) child.close();
  });
}

/**
 * A blank page in a browser context that Playwright does not know, and so leaves alone. On its own pages it starts each
 * new worker at once, ahead of the recorder. Detaching `root` closes the page.
 */
export async function openBlankPage(root: Session): Promise<Session> {
  const { browserContextId } = await root.send('Target.createBrowserContext', { disposeOnDetach: true });
  const { targetId } = await root.send('Target.createTarget', { url: 'about:blank', browserContextId });
  const attached = new Promise<Session>((resolve) => onChild(root, resolve));
  await root.send('Target.attachToTarget', { targetId, flatten: false });
  return attached;
}
