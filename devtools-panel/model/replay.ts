import { computed, signal } from '@preact/signals';
import { transfer, wrap } from 'comlink';
import { previewOf, valuesOf } from '../../analysis/images/contents.ts';
import type { ImageValues } from '../../analysis/images/display.ts';
import { firstIndex } from '../../core/collections/first-index.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import { nextTask } from '../../core/steps/slices.ts';
import type { ReplayHost } from '../../replay/service/host.ts';
import { RemoteReplay } from '../../replay/service/remote-replay.ts';
import type { ReplayService } from '../../replay/service/replay-service.ts';
import { HANG_SECONDS, hangMessage, watchSilence } from '../../replay/service/watchdog.ts';
import type { Verification } from '../../replay/verify/verification.ts';
import { Latest } from './latest.ts';
import { Cancelled, SlowQuestions, type Urgency } from './slow-questions.ts';
import { messageOf } from './work.ts';

export interface PictureRequest {
  /** `page` asks for the last picture that the page itself showed. */
  call: number | 'page';
  context: number;
  /** A render target to show in place of the canvas. Where it can't be read, the canvas is shown. */
  target?: ImageRef;
}

export type Question<Answer> = (service: ReplayService) => Promise<Answer>;

/** With `values`, the picture is of the render target. */
type Seen = { picture: Picture | null; values?: ImageValues };
export type Shown = PictureRequest & Seen & { failure?: string };

async function see(service: ReplayService, { call, context, target }: PictureRequest): Promise<Seen> {
  if (call === 'page') return { picture: await service.pagePicture(context) };
  const contents = target && (await service.imageAt(target, call).catch(() => undefined));
  return contents
    ? { picture: previewOf(contents), values: valuesOf(contents) }
    : { picture: await service.pictureAt(call, context) };
}

function startWorker(): { worker: Worker; broken: Promise<never> } {
  const worker = new Worker(new URL('./replay-worker.ts', import.meta.url), { type: 'module' });
  const broken = new Promise<never>((_, reject) => {
    worker.onerror = () => reject(new Error('The replay could not be started. Reload this window to try again.'));
  });
  // A spare one has nobody to tell yet.
  broken.catch(() => {});
  return { worker, broken };
}

let spare: ReturnType<typeof startWorker> | undefined;

/** Starts the next replay's worker now, so that it has loaded when the file comes. */
export function warmUpReplay(): void {
  spare ??= startWorker();
}

/** One capture's replay, in a worker of its own. */
export class Replay {
  #onPicture = (): void => {};
  readonly #firstPicture = new Promise<void>((resolve) => {
    this.#onPicture = resolve;
  });
  readonly #pictures = new Latest<PictureRequest, Seen>((request) =>
    this.#askNow((service) => see(service, request), 'foreground').finally(this.#onPicture),
  );
  /** What to show until the first answer, which has to wait for the GPU. */
  readonly standIn = signal<Shown | undefined>(undefined);
  /** The answer to the newest request that has one. */
  readonly shown = computed((): Shown | undefined => {
    const { asked, value, failure } = this.#pictures.result.value ?? {};
    return asked ? { ...asked, picture: null, ...value, failure } : this.standIn.value;
  });
  readonly verification = signal<Verification | undefined>(undefined);
  /** Why the capture could not be replayed to its end. */
  readonly failure = signal<string | undefined>(undefined);
  /** The GL error of each call that raised one. Empty until the replay has been verified. */
  readonly errors = computed(
    (): ReadonlyMap<number, string> => new Map(this.verification.value?.errors.map(({ call, error }) => [call, error])),
  );

  readonly slow = new SlowQuestions();
  /** The work of `askInBackground` that the user has cancelled, as functions that start it again. */
  readonly paused = signal<readonly (() => void)[]>([]);
  /** For how many seconds the worker has not answered. */
  readonly silence = signal(0);

  readonly #worker: Worker;
  /** Each fails a question that is under way. */
  readonly #rejections = new Set<(error: Error) => void>();
  readonly #endWatch: () => void;
  #stopped: Error | undefined;
  readonly #waiting = new Set<Promise<unknown>>();
  readonly #remote: RemoteReplay;
  readonly #opened: Promise<unknown>;

  constructor(file: Blob) {
    const { worker, broken } = spare ?? startWorker();
    spare = undefined;
    this.#worker = worker;
    const host = wrap<ReplayHost>(worker);
    this.#remote = new RemoteReplay(host);
    const open = (bytes: ArrayBuffer): Promise<unknown> =>
      host.ask(0, transfer(['open', [new Uint8Array(bytes)]], [bytes]));
    this.#opened = Promise.race([file.arrayBuffer().then(open), broken]);
    this.#endWatch = watchSilence(
      () => this.#opened.then(() => host.progress()),
      (seconds) => {
        this.silence.value = seconds;
        if (seconds >= HANG_SECONDS) this.stop(hangMessage(seconds));
      },
    );
    this.askInBackground((service) => service.verify()).then(
      (verification) => {
        this.verification.value = verification;
        // Without a plan, seeks are only slower.
        this.ask((service) => service.prepareSeeking(), 'unseen').catch(() => {});
      },
      (error) => {
        this.failure.value = messageOf(error);
      },
    );
  }

  /** Asks the worker anything. It answers once it has given the first picture, which nothing should hold up. */
  ask<T>(question: Question<T>, urgency: Urgency = 'foreground'): Promise<T> {
    return this.#askNow((service) => this.#firstPicture.then(() => question(service)), urgency);
  }

  /** For what the user has no other way to ask again. Once cancelled, it waits for `resume`. */
  async askInBackground<T>(question: Question<T>): Promise<T> {
    for (;;) {
      try {
        return await this.ask(question, 'background');
      } catch (error) {
        if (!(error instanceof Cancelled)) throw error;
      }
      await new Promise<void>((resume) => {
        this.paused.value = [...this.paused.value, resume];
      });
    }
  }

  resume(): void {
    for (const resume of this.paused.value) resume();
    this.paused.value = [];
  }

  #askNow<T>(question: Question<T>, urgency: Urgency): Promise<T> {
    const answer = this.slow.watch(
      urgency,
      (asker) =>
        new Promise<T>((resolve, reject) => {
          if (this.#stopped) throw this.#stopped;
          this.#rejections.add(reject);
          this.#opened
            .then(() => question(this.#remote.serviceFor(asker)))
            .then(resolve, reject)
            .finally(() => this.#rejections.delete(reject));
        }),
    );
    const settled: Promise<unknown> = answer.catch(() => {}).then(() => this.#waiting.delete(settled));
    this.#waiting.add(settled);
    return answer;
  }

  /** Resolves when no question is under way, and no answer has just led to another. */
  async idle(): Promise<void> {
    do {
      await Promise.all(this.#waiting);
      await nextTask();
    } while (this.#waiting.size > 0);
  }

  show(request: PictureRequest): void {
    this.#pictures.ask(request);
  }

  /** How many of the calls from `first` to `last` raised a GL error. */
  countErrors(first: number, last: number): number {
    const errors = this.verification.value?.errors ?? [];
    const upTo = (call: number): number => firstIndex(errors.length, (index) => errors[index].call > call);
    return upTo(last) - upTo(first - 1);
  }

  /** Ends a replay that does not answer. All that needs no replay goes on working. */
  stop(reason: string): void {
    this.close();
    this.#stopped = new Error(reason);
    for (const reject of this.#rejections) reject(this.#stopped);
    this.failure.value = reason;
    this.silence.value = 0;
  }

  close(): void {
    this.#endWatch();
    this.#worker.terminate();
    this.#remote.forgetCalls();
    this.slow.close();
  }
}
