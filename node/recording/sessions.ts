// Playwright passes on no messages of sessions that it did not make, so a page's travel inside the browser's.
import { EventEmitter } from 'node:events';
import type { Browser, CDPSession } from 'playwright-core';
import type { DebugSession, DebugTarget } from '../../control/debugged-realms.ts';

/** A sandboxed `srcdoc` frame in a process of its own does not wait for the debugger. */
export const FEATURES_IN_THE_WAY = ['IsolateSandboxedIframes'];

/** A debugging connection to the browser, a page, a frame in another process, or a worker. */
export type TargetSession = Pick<CDPSession, 'send' | 'on' | 'once'> & DebugSession;

type Message = { id?: number; sessionId?: string; method?: string; params?: object };
type Reply = Message & { result?: unknown; error?: { message: string } };

/** Counts across sessions, since the reply to a message for one that has ended names none. */
let lastId = 0;

class CarriedSession extends EventEmitter {
  readonly children = new Map<string, CarriedSession>();
  readonly #post: (message: Message) => Promise<unknown>;
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #isClosed = false;

  constructor(post: (message: Message) => Promise<unknown>) {
    super();
    this.#post = post;
  }

  send(method: string, params: object = {}): Promise<unknown> {
    const id = ++lastId;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { resolve, reject });
      if (this.#isClosed) this.#rejectAll();
      else this.#post({ id, method, params }).catch(reject);
    }).finally(() => this.#waiting.delete(id));
  }

  receive({ id = 0, result, error, method, params }: Reply): void {
    if (method) this.emit(method, params);
    else if (error) this.#waiting.get(id)?.reject(new Error(error.message));
    else this.#waiting.get(id)?.resolve(result);
  }

  close(): void {
    this.#isClosed = true;
    this.#rejectAll();
    this.emit('close');
    for (const child of this.children.values()) child.close();
  }

  #rejectAll(): void {
    for (const { reject } of this.#waiting.values()) reject(new Error('The page or its worker went away.'));
  }
}

/** A session of the browser's own. Playwright's does not say `close` when the browser is killed, and this one does. */
export async function attachToBrowser(browser: Browser): Promise<CDPSession> {
  const root = await browser.newBrowserCDPSession();
  const close = (): boolean => (root as unknown as EventEmitter).emit('close');
  browser.once('disconnected', close);
  root.once('close', () => browser.off('disconnected', close));
  return root;
}

/** Gives a session for each target that `parent` attaches to from now on. */
export function onChild(parent: TargetSession, listener: (child: TargetSession, target: DebugTarget) => void): void {
  (parent as unknown as CarriedSession).on('child', listener);
}

/**
 * Detaching `root` ends the session. Its children are flat sessions: only for those does a new worker go on waiting
 * after another debugger, such as Playwright, has let it run.
 */
export async function attachToPage(root: CDPSession, targetId: string): Promise<TargetSession> {
  const { sessionId: carrier } = await root.send('Target.attachToTarget', { targetId, flatten: false });
  const sessions = new Map<string | undefined, CarriedSession>();

  function open(id?: string): CarriedSession {
    const session = new CarriedSession((message) =>
      root.send('Target.sendMessageToTarget', {
        sessionId: carrier,
        message: JSON.stringify({ ...message, sessionId: id }),
      }),
    );
    sessions.set(id, session);
    session.on('close', () => sessions.delete(id));
    session.on('Target.attachedToTarget', ({ sessionId, targetInfo: { type, url }, waitingForDebugger }) => {
      const child = open(sessionId);
      session.children.set(sessionId, child);
      session.emit('child', child, { type, url, isWaiting: waitingForDebugger });
    });
    session.on('Target.detachedFromTarget', ({ sessionId }) => {
      session.children.get(sessionId)?.close();
      session.children.delete(sessionId);
    });
    return session;
  }

  const page = open();
  root.on('Target.receivedMessageFromTarget', ({ sessionId, message }) => {
    const reply: Reply | undefined = sessionId === carrier ? JSON.parse(message) : undefined;
    if (reply) sessions.get(reply.sessionId)?.receive(reply);
  });
  root.on('Target.detachedFromTarget', ({ sessionId }) => sessionId === carrier && page.close());
  root.on('close', () => page.close());
  return page as unknown as TargetSession;
}

/** A blank page in a browser context that Playwright does not know, and so leaves alone. Detaching `root` closes it. */
export async function openBlankPage(root: CDPSession): Promise<TargetSession> {
  const { browserContextId } = await root.send('Target.createBrowserContext', { disposeOnDetach: true });
  const { targetId } = await root.send('Target.createTarget', { url: 'about:blank', browserContextId });
  return attachToPage(root, targetId);
}
