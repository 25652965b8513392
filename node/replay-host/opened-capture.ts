import { readFile, stat } from 'node:fs/promises';
import type { Capture } from '../../core/format/capture.ts';
import { checkLimit } from '../../core/format/capture-error.ts';
import { openCapture } from '../../core/format/container/open.ts';
import type { ReplayableCapture } from '../../questions/definition/question.ts';
import type { ReplayService } from '../../replay/service/replay-service.ts';
import { builtFile } from '../built-files.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { openReplayPage, type ReplayPage } from './browser-replay.ts';
import type { LendBrowser } from './shared-browser.ts';

export interface ReplaySettings {
  lendBrowser: LendBrowser;
  /** The replay ends once no question has come for this long. Left out, it stays until `close`. */
  idleMs?: number;
  /** Opens the file in a new replay, for a caller that wants to watch. Gives a function that ends the watching. */
  open?(replay: ReplayService, file: Uint8Array, calls: number): Promise<() => void>;
}

/** A capture, and its replay from the first question that needs one. */
export class OpenedCapture implements ReplayableCapture {
  readonly file: Uint8Array;
  readonly capture: Capture;
  readonly #settings: ReplaySettings;
  readonly #asking = new Set<Promise<unknown>>();
  #page?: Promise<ReplayPage>;
  #ending?: Promise<unknown>;
  #idleTimer?: NodeJS.Timeout;

  constructor(file: Uint8Array, settings: ReplaySettings) {
    this.file = file;
    this.capture = openCapture(file);
    this.#settings = settings;
  }

  static async read(path: string, settings: ReplaySettings): Promise<OpenedCapture> {
    try {
      checkLimit('fileBytes', (await stat(path)).size);
      return new OpenedCapture(await readFile(path), settings);
    } catch (error) {
      const isUnread = (error as NodeJS.ErrnoException).syscall !== undefined;
      throw new CommandError(isUnread ? `${path} cannot be read: ${reasonOf(error)}.` : `${path}: ${reasonOf(error)}`);
    }
  }

  /** Another capture, which replays where this one does. */
  readBeside(path: string): Promise<OpenedCapture> {
    return OpenedCapture.read(path, this.#settings);
  }

  replay<Result>(use: (replay: ReplayService) => Promise<Result>): Promise<Result> {
    return this.keepOpen(() => {
      this.#page ??= this.#start();
      return this.#page.then(({ service }) => use(service));
    });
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
    clearTimeout(this.#idleTimer);
    this.#end();
    await this.#ending;
  }

  #end(): void {
    // A page that never opened has failed its question already.
    if (this.#page) this.#ending = this.#page.then((page) => page.close()).catch(() => {});
    this.#page = undefined;
  }

  /** A replay that fails to start, or whose page or browser goes away, is started anew for the next question. */
  #start(): Promise<ReplayPage> {
    const started = this.#openPage();
    const end = (): void => {
      if (this.#page === started) this.#end();
    };
    started.then(({ gone }) => gone).then(end, end);
    return started;
  }

  async #openPage(): Promise<ReplayPage> {
    const { browser, release } = await this.#settings.lendBrowser();
    let page: ReplayPage | undefined;
    let stopWatching: (() => void) | undefined;
    const close = async (): Promise<void> => {
      stopWatching?.();
      await Promise.resolve(page?.close()).finally(release);
    };
    try {
      page = await openReplayPage(browser, builtFile('cli/replay-page.js'));
      if (this.#settings.open)
        stopWatching = await this.#settings.open(page.service, this.file, this.capture.callCount);
      else await page.service.open(this.file);
      return { ...page, close };
    } catch (error) {
      await close();
      throw error;
    }
  }
}
