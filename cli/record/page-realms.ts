import { onChild, type Session } from './sessions.ts';

/**
 * A sandboxed `srcdoc` frame in a process of its own does not wait for the debugger. The flag replaces Playwright's, so
 * it also names the features that would reach out to the network.
 */
export const BROWSER_FLAGS = [
  '--disable-features=IsolateSandboxedIframes,HttpsUpgrades,MediaRouter,OptimizationHints,Translate',
];

/** A document or a worker. */
export interface Realm {
  evaluate(expression: string): Promise<unknown>;
}

function realmOf(session: Session, uniqueContextId: string): Realm {
  return {
    async evaluate(expression) {
      const request = { expression, uniqueContextId, awaitPromise: true, returnByValue: true };
      const { result, exceptionDetails: thrown } = await session.send('Runtime.evaluate', request);
      if (thrown) throw new Error(thrown.exception?.description ?? thrown.text);
      return result.value;
    },
  };
}

function injectIntoDocuments(session: Session, source: string): Promise<unknown>[] {
  return [
    session.send('Page.enable'),
    session.send('Page.addScriptToEvaluateOnNewDocument', { source, runImmediately: true }),
  ];
}

/** A worker that waits for the debugger still lacks some globals, such as the timers. At its first script it has all. */
function injectIntoWorker(session: Session, expression: string): Promise<unknown>[] {
  session.once('Debugger.paused', async () => {
    await session.send('Runtime.evaluate', { expression }).catch(() => {});
    // This also lets the worker go on.
    await session.send('Debugger.disable').catch(() => {});
  });
  return [
    session.send('Debugger.enable'),
    session.send('Debugger.setInstrumentationBreakpoint', { instrumentation: 'beforeScriptExecution' }),
  ];
}

/** Runs a script first in each document and dedicated worker of a page, at any depth, and lists those that are alive. */
export class PageRealms {
  readonly #bySession = new Map<Session, Map<string, Realm>>();
  readonly #script: string;
  readonly #watch: (session: Session) => Promise<unknown>;

  /** `watch` gets each session before anything runs in it. */
  constructor(script: string, watch: (session: Session) => Promise<unknown>) {
    this.#script = script;
    this.#watch = watch;
  }

  /** The top document comes first. */
  list(): Realm[] {
    return [...this.#bySession.values()].flatMap((realms) => [...realms.values()]);
  }

  async follow(session: Session, type = 'page'): Promise<void> {
    const realms = new Map<string, Realm>();
    this.#bySession.set(session, realms);
    session.on('close', () => this.#bySession.delete(session));
    session.on('Runtime.executionContextCreated', ({ context: { uniqueId, auxData } }) => {
      if (type === 'worker' || auxData?.isDefault) realms.set(uniqueId, realmOf(session, uniqueId));
    });
    session.on('Runtime.executionContextDestroyed', (event) => realms.delete(event.executionContextUniqueId));
    session.on('Runtime.executionContextsCleared', () => realms.clear());
    onChild(session, (child, childType) => {
      // A child takes its messages in order, and may answer none until it runs. It can also end at any time.
      if (childType === 'iframe' || childType === 'worker') this.follow(child, childType).catch(() => {});
      child.send('Runtime.runIfWaitingForDebugger').catch(() => {});
    });
    await Promise.all([
      this.#watch(session),
      session.send('Runtime.enable'),
      ...(type === 'worker' ? injectIntoWorker : injectIntoDocuments)(session, this.#script),
      session.send('Target.setAutoAttach', { autoAttach: true, waitForDebuggerOnStart: true, flatten: false }),
    ]);
  }
}
