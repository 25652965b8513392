import { computed, signal } from '@preact/signals';
import { type Remote, transfer, wrap } from 'comlink';
import { previewOf, valuesOf } from '../../core/images/contents.ts';
import type { ImageValues } from '../../core/images/display.ts';
import type { ImageRef } from '../../core/images/image-ref.ts';
import type { Picture, ReplayService, Verification } from '../../core/protocol/replay-results.ts';
import { Latest } from './latest.ts';
import { firstIndex, messageOf, nextTask } from './work.ts';

export interface PictureRequest {
  /** `page` asks for the last picture that the page itself showed. */
  call: number | 'page';
  context: number;
  /** A render target to show in place of the canvas. Where it can't be read, the canvas is shown. */
  target?: ImageRef;
}

export type Question<Answer> = (service: Remote<ReplayService>) => Promise<Answer>;

/** With `values`, the picture is of the render target. */
type Seen = { picture: Picture | null; values?: ImageValues };
export type Shown = PictureRequest & Seen & { failure?: string };

async function see(service: Remote<ReplayService>, { call, context, target }: PictureRequest): Promise<Seen> {
  if (call === 'page') return { picture: await service.pagePicture(context) };
  const contents = target && (await service.imageAt(target, call).catch(() => undefined));
  return contents
    ? { picture: previewOf(contents), values: valuesOf(contents) }
    : { picture: await service.pictureAt(call, context) };
}

/** One capture's replay, in a worker of its own. */
export class Replay {
  readonly #pictures = new Latest<PictureRequest, Seen>((request) => this.ask((service) => see(service, request)));
  /** The answer to the newest request that has one. */
  readonly shown = computed((): Shown | undefined => {
    const { asked, value, failure } = this.#pictures.result.value ?? {};
    return asked && { ...asked, picture: null, ...value, failure };
  });
  readonly verification = signal<Verification | undefined>(undefined);
  /** Why the capture could not be replayed to its end. */
  readonly failure = signal<string | undefined>(undefined);
  /** The GL error of each call that raised one. Empty until the replay has been verified. */
  readonly errors = computed(
    (): ReadonlyMap<number, string> => new Map(this.verification.value?.errors.map(({ call, error }) => [call, error])),
  );

  readonly #worker = new Worker(new URL('./replay-worker.ts', import.meta.url), { type: 'module' });
  readonly #waiting = new Set<Promise<unknown>>();
  readonly #service: Promise<Remote<ReplayService>>;

  constructor(file: Blob) {
    const broken = new Promise<never>((_, reject) => {
      this.#worker.onerror = () =>
        reject(new Error('The replay could not be started. Reload this window to try again.'));
    });
    this.#service = Promise.race([this.#open(file), broken]);
    this.ask((service) => service.verify()).then(
      (verification) => {
        this.verification.value = verification;
      },
      (error) => {
        this.failure.value = messageOf(error);
      },
    );
  }

  /** Asks the worker anything, once it has opened the capture. */
  ask<T>(question: Question<T>): Promise<T> {
    const answer = this.#service.then(question);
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

  close(): void {
    this.#worker.terminate();
  }

  async #open(file: Blob): Promise<Remote<ReplayService>> {
    const service = wrap<ReplayService>(this.#worker);
    const bytes = await file.arrayBuffer();
    await service.open(transfer(new Uint8Array(bytes), [bytes]));
    return service;
  }
}
