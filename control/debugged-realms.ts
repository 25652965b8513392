// Reaches documents and workers through the Chrome DevTools Protocol, for the command and for the panel.
import { fromBase64 } from '../core/text/base64.ts';
import { checkReport } from './message-schemas.ts';
import {
  COMMAND_DOOR_KEY,
  type CommandDoor,
  JOURNAL_BINDING,
  type RealmReport,
  type RealmRequest,
} from './realm-messages.ts';
import { atWorkerStart } from './worker-start.ts';

const CHUNK_BYTES = 8 * 2 ** 20;

// biome-ignore lint/suspicious/noExplicitAny: the protocol's messages are JSON, whose types only Playwright has.
export type ProtocolJson = any;

/** A debugging connection to a page, a frame in another process, or a worker. It emits `close` at its end. */
export interface DebugSession {
  send(method: string, params?: object): Promise<ProtocolJson>;
  on(event: string, listener: (params: ProtocolJson) => void): unknown;
}

export interface DebugTarget {
  type: string;
  url: string;
  /** It has run no script yet. */
  isWaiting: boolean;
}

export interface DebugOptions<Session> {
  /** Whether the transport gives children flat sessions. */
  flatten: boolean;
  /** Whether documents are asked through the debugger, and not through an extension's scripts. */
  asksDocuments: boolean;
  onChild(parent: Session, listener: (child: Session, target: DebugTarget) => void): void;
  /** What to run first in a new worker, and in the documents of a new session. */
  workerScript(): string;
  documentScript(): string | undefined;
  /** Is asked before a worker gets the script. */
  mayInject?(): Promise<boolean>;
  /** Gets each session before anything runs in it. */
  watch?(session: Session): Promise<unknown>;
  onJournal(realm: DebuggedRealm, text: string): void;
}

/** A document or a worker. */
export class DebuggedRealm {
  /** The address of the worker that a document started: this one, or the one that it descends from. */
  readonly outerWorker?: string;
  readonly target?: DebugTarget;
  readonly #session: DebugSession;
  readonly #uniqueContextId: string;

  constructor(session: DebugSession, uniqueContextId: string, target?: DebugTarget, outerWorker?: string) {
    this.#session = session;
    this.#uniqueContextId = uniqueContextId;
    this.target = target;
    this.outerWorker = outerWorker;
  }

  /** A realm without the recorder gives nothing. */
  async ask(request: RealmRequest): Promise<RealmReport<unknown> | undefined> {
    return checkReport(await this.#knock('ask', request));
  }

  /** Takes a report's `file`. It comes in chunks through the debugger, which no content security policy can block. */
  async download(size: unknown, onProgress: (done: number, total: number) => void): Promise<Uint8Array<ArrayBuffer>> {
    const file = new Uint8Array(Number(size));
    for (let start = 0; start < file.length; start += CHUNK_BYTES) {
      onProgress(start, file.length);
      file.set(fromBase64(String(await this.#knock('read', start, start + CHUNK_BYTES))), start);
    }
    return file;
  }

  async #knock<Name extends keyof CommandDoor>(name: Name, ...args: Parameters<CommandDoor[Name]>): Promise<unknown> {
    const { result, exceptionDetails: thrown } = await this.#session.send('Runtime.evaluate', {
      expression: `globalThis[Symbol.for('${COMMAND_DOOR_KEY}')]?.${name}(...${JSON.stringify(args)})`,
      uniqueContextId: this.#uniqueContextId,
      returnByValue: true,
      silent: true,
    });
    if (thrown) throw new Error(thrown.exception?.description ?? thrown.text);
    return result.value;
  }
}

/** Runs a script first in each document and dedicated worker of a page, at any depth, and lists those that are alive. */
export class DebuggedRealms<Session extends DebugSession> {
  readonly #bySession = new Map<Session, Map<number, DebuggedRealm>>();
  readonly #options: DebugOptions<Session>;
  readonly #starting = new Set<Session>();

  constructor(options: DebugOptions<Session>) {
    this.#options = options;
  }

  /** A frame or worker is known that the list may not have yet. */
  get isIncomplete(): boolean {
    return this.#starting.size > 0;
  }

  list(): DebuggedRealm[] {
    return [...this.#bySession.values()].flatMap((realms) => [...realms.values()]);
  }

  async follow(session: Session, target?: DebugTarget, parentWorker?: string): Promise<void> {
    const { flatten, asksDocuments, onChild, watch } = this.#options;
    const worker = target?.type === 'worker' ? target : undefined;
    const outerWorker = parentWorker ?? worker?.url;
    onChild(session, async (child, childTarget) => {
      this.#starting.add(child);
      // A child can end at any time.
      const followed = this.follow(child, childTarget, outerWorker)
        .catch(() => {})
        .then(() => this.#starting.delete(child));
      // A frame takes its messages in order, and may answer none until it runs. A worker lets this one jump the queue.
      if (childTarget.type === 'worker') await followed;
      child.send('Runtime.runIfWaitingForDebugger').catch(() => {});
    });
    watch?.(session).catch(() => {});
    await Promise.all([
      ...(worker || asksDocuments ? this.#listRealms(session, worker, outerWorker) : []),
      ...(worker ? [this.#injectIntoWorker(session)] : this.#injectIntoDocuments(session)),
      session.send('Target.setAutoAttach', {
        autoAttach: true,
        waitForDebuggerOnStart: true,
        flatten,
        filter: [{ type: 'iframe' }, { type: 'worker' }],
      }),
    ]);
  }

  #listRealms(session: Session, worker?: DebugTarget, outerWorker?: string): Promise<unknown>[] {
    const realms = new Map<number, DebuggedRealm>();
    this.#bySession.set(session, realms);
    session.on('close', () => this.#bySession.delete(session));
    session.on('Runtime.executionContextCreated', ({ context: { id, uniqueId, auxData } }) => {
      if (worker || auxData?.isDefault) realms.set(id, new DebuggedRealm(session, uniqueId, worker, outerWorker));
    });
    session.on('Runtime.executionContextDestroyed', ({ executionContextId }) => realms.delete(executionContextId));
    session.on('Runtime.executionContextsCleared', () => realms.clear());
    session.on('Runtime.bindingCalled', ({ name, payload, executionContextId }) => {
      // A document's last piece can come after its end was announced.
      const realm = realms.get(executionContextId) ?? new DebuggedRealm(session, '');
      if (name === JOURNAL_BINDING) this.#options.onJournal(realm, payload);
    });
    return [session.send('Runtime.enable'), session.send('Runtime.addBinding', { name: JOURNAL_BINDING })];
  }

  #injectIntoDocuments(session: Session): Promise<unknown>[] {
    const source = this.#options.documentScript();
    if (!source) return [];
    return [
      session.send('Page.enable'),
      session.send('Page.addScriptToEvaluateOnNewDocument', { source, runImmediately: true }),
    ];
  }

  async #injectIntoWorker(session: Session): Promise<void> {
    if ((await this.#options.mayInject?.()) === false) return;
    await session.send('Runtime.evaluate', { expression: atWorkerStart(this.#options.workerScript()), silent: true });
  }
}
