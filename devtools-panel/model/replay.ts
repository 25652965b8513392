import { computed, signal } from '@preact/signals';
import { type Remote, transfer, wrap } from 'comlink';
import type { Picture, ReplayService, Verification } from '../../core/protocol/replay-results.ts';
import { Latest } from './latest.ts';
import { firstIndex, messageOf } from './work.ts';

export interface PictureRequest {
  /** `page` asks for the last picture that the page itself showed. */
  call: number | 'page';
  context: number;
}

export type Shown = PictureRequest & { picture: Picture | null; failure?: string };

/** One capture's replay, in a worker of its own. */
export class Replay {
  readonly #pictures = new Latest<PictureRequest, Picture | null>(({ call, context }) =>
    this.ask((service) => (call === 'page' ? service.pagePicture(context) : service.pictureAt(call, context))),
  );
  /** The answer to the newest request that has one. */
  readonly shown = computed((): Shown | undefined => {
    const { asked, value = null, failure } = this.#pictures.result.value ?? {};
    return asked && { ...asked, picture: value, failure };
  });
  readonly verification = signal<Verification | undefined>(undefined);
  /** Why the capture could not be replayed to its end. */
  readonly failure = signal<string | undefined>(undefined);
  /** The GL error of each call that raised one. Empty until the replay has been verified. */
  readonly errors = computed(
    (): ReadonlyMap<number, string> => new Map(this.verification.value?.errors.map(({ call, error }) => [call, error])),
  );

  readonly #worker = new Worker(new URL('./replay-worker.ts', import.meta.url), { type: 'module' });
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
  ask<T>(question: (service: Remote<ReplayService>) => Promise<T>): Promise<T> {
    return this.#service.then(question);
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
