import { computed, signal } from '@preact/signals';
import { type Remote, transfer, wrap } from 'comlink';
import type { Picture, ReplayService, Verification } from '../../core/protocol/replay-results.ts';
import { firstIndex, messageOf } from './work.ts';

export interface PictureRequest {
  /** `page` asks for the last picture that the page itself showed. */
  call: number | 'page';
  context: number;
}

export type Shown = PictureRequest & { picture: Picture | null; failure?: string };

/** One capture's replay, in a worker of its own. */
export class Replay {
  /** The answer to the newest request that has one. */
  readonly shown = signal<Shown | undefined>(undefined);
  readonly verification = signal<Verification | undefined>(undefined);
  /** Why the capture could not be replayed to its end. */
  readonly failure = signal<string | undefined>(undefined);
  /** The GL error of each call that raised one. Empty until the replay has been verified. */
  readonly errors = computed(
    (): ReadonlyMap<number, string> => new Map(this.verification.value?.errors.map(({ call, error }) => [call, error])),
  );

  readonly #worker = new Worker(new URL('./replay-worker.ts', import.meta.url), { type: 'module' });
  readonly #service: Promise<Remote<ReplayService>>;
  #wanted?: PictureRequest;
  #isFetching = false;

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
  ask<T>(question: (service: Remote<ReplayService>) => Promise<T>): Promise<T> {
    return this.#service.then(question);
  }

  /** One request is under way at a time, and only the newest waits, so scrubbing builds up no queue. */
  async show(request: PictureRequest): Promise<void> {
    this.#wanted = request;
    if (this.#isFetching) return;
    this.#isFetching = true;
    for (let asked: PictureRequest | undefined; asked !== this.#wanted; ) {
      asked = this.#wanted;
      this.shown.value = await this.#fetch(asked);
    }
    this.#isFetching = false;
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

  #fetch({ call, context }: PictureRequest): Promise<Shown> {
    return this.ask((service) =>
      call === 'page' ? service.pagePicture(context) : service.pictureAt(call, context),
    ).then(
      (picture) => ({ call, context, picture }),
      (error) => ({ call, context, picture: null, failure: messageOf(error) }),
    );
  }
}
