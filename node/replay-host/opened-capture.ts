import { readFile, stat } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';
import type { Capture } from '../../core/format/capture.ts';
import { checkLimit } from '../../core/format/capture-error.ts';
import { openCapture, openInSteps } from '../../core/format/container/open.ts';
import type { Steps } from '../../core/steps/steps.ts';
import type { ReplayableCapture } from '../../questions/definition/question.ts';
import type { ReplayService } from '../../replay/service/replay-service.ts';
import { unlessAborted } from '../../replay/service/task.ts';
import { builtFile } from '../built-files.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { localPath } from '../local-path.ts';
import { currentAsker, runWatched, uncounted } from '../watching.ts';
import { openReplayPage, type ReplayPage } from './browser-replay.ts';
import type { LendBrowser } from './shared-browser.ts';

export interface ReplaySettings {
  lendBrowser: LendBrowser;
  /** The replay ends once no question has come for this long. Left out, it stays until `close`. */
  idleMs?: number;
}

interface HostedReplay extends Pick<ReplayPage, 'remote' | 'gone'> {
  /** Resolves when the page has opened the file. */
  opened: Promise<void>;
  close(isStuck?: boolean): Promise<void>;
}

const OPENING = 'Opening the capture';
/** How long a replay gets to let go of a cancelled question, before a new one takes its place. */
const CANCEL_MS = 1000;

/** A capture, and its replay from the first question that needs one. */
export class OpenedCapture implements ReplayableCapture {
  readonly file: Uint8Array;
  readonly capture: Capture;
  readonly #settings: ReplaySettings;
  readonly #asking = new Set<Promise<unknown>>();
  #page?: Promise<HostedReplay>;
  /** How many questions are using the page. */
  #users = 0;
  #recovering?: Promise<void>;
  #ending?: Promise<unknown>;
  #idleTimer?: NodeJS.Timeout;

  constructor(file: Uint8Array, settings: ReplaySettings, capture = openCapture(file)) {
    this.file = file;
    this.capture = capture;
    this.#settings = settings;
  }

  /** `name` is a path or a `file:` address. */
  static async read(name: string, settings: ReplaySettings): Promise<OpenedCapture> {
    const path = localPath(name);
    const asker = currentAsker();
    try {
      checkLimit('fileBytes', (await stat(path)).size);
      asker.report({ doing: OPENING });
      const file = await readFile(path);
      return new OpenedCapture(file, settings, await runWatched(OPENING, openInSteps(file)));
    } catch (error) {
      asker.signal.throwIfAborted();
      const isUnread = (error as NodeJS.ErrnoException).syscall !== undefined;
      throw new CommandError(isUnread ? `${path} cannot be read: ${reasonOf(error)}.` : `${path}: ${reasonOf(error)}`);
    }
  }

  /** Another capture, which replays where this one does. */
  readBeside(path: string): Promise<OpenedCapture> {
    return OpenedCapture.read(path, this.#settings);
  }

  run<Result>(doing: string, steps: Steps<Result>): Promise<Result> {
    return runWatched(doing, steps);
  }

  replay<Result>(use: (replay: ReplayService) => Promise<Result>): Promise<Result> {
    const asker = currentAsker();
    return this.keepOpen(async () => {
      await this.#recovering;
      asker.signal.throwIfAborted();
      this.#page ??= this.#start();
      const started = this.#page;
      const answer = async (): Promise<Result> => {
        const { remote, opened } = await uncounted(started);
        asker.report({ doing: OPENING });
        await opened;
        return use(remote.serviceFor(asker));
      };
      this.#users++;
      try {
        return await unlessAborted(answer(), asker.signal);
      } finally {
        if (--this.#users === 0 && asker.signal.aborted) this.#recovering = this.#replaceIfStuck(started);
      }
    });
  }

  /** Work that waits for the GPU can't be cancelled, but its page can be closed. */
  async #replaceIfStuck(started: Promise<HostedReplay>): Promise<void> {
    const page = await started.catch(() => undefined);
    const isStuck = await Promise.race([page?.remote.cancelledCallsEnded(), pause(CANCEL_MS, true, { ref: false })]);
    if (isStuck && this.#page === started) this.#end(true);
  }

  async keepOpen<Result>(work: () => Promise<Result>): Promise<Result> {
    clearTimeout(this.#idleTimer);
    const answer = work();
    this.#asking.add(answer);
    try {
      return await answer;
    } finally {
      this.#asking.delete(answer);
      const { idleMs } = this.#settings;
      if (this.#asking.size === 0 && this.#page && idleMs !== undefined)
        this.#idleTimer = setTimeout(() => this.#end(), idleMs);
    }
  }

  /** Ends the replay, after the questions that are under way. A later question starts another. */
  async close(): Promise<void> {
    while (this.#asking.size > 0) await Promise.allSettled(this.#asking);
    await this.#recovering;
    clearTimeout(this.#idleTimer);
    this.#end();
    await this.#ending;
  }

  #end(isStuck = false): void {
    // A page that never opened has failed its question already.
    if (this.#page) this.#ending = this.#page.then((page) => page.close(isStuck)).catch(() => {});
    this.#page = undefined;
  }

  /** A replay that fails to start, or whose page or browser goes away, is started anew for the next question. */
  #start(): Promise<HostedReplay> {
    const started = this.#openPage();
    const end = (): void => {
      if (this.#page === started) this.#end();
    };
    started.then(({ opened, gone }) => opened.then(() => gone)).then(end, end);
    return started;
  }

  async #openPage(): Promise<HostedReplay> {
    const { browser, release } = await this.#settings.lendBrowser();
    const { remote, gone, close } = await openReplayPage(browser, builtFile('cli/replay-page.js')).catch(
      async (error) => {
        await release();
        throw error;
      },
    );
    // Every question shares the opening, so none may cancel it.
    const opened = remote.serviceFor({ signal: new AbortController().signal, report() {} }).open(this.file);
    return { remote, gone, opened, close: (isStuck) => close().finally(() => release(isStuck)) };
  }
}
