import { computed, signal } from '@preact/signals';
import type { FlightSettings } from '../../control/flight.ts';
import type { ContextListing } from '../../control/recorder-control.ts';
import { FlightOptions } from './flight-options.ts';
import type { InspectedPage, LiveRealm, PageCaptureOptions, PageRecording } from './host.ts';

export type Progress = Parameters<PageCaptureOptions['onProgress']>[0];

export interface CaptureTarget {
  key: string;
  /** Counts through the tab, where each document and worker numbers its own contexts from 0. */
  number: number;
  realm: LiveRealm;
  context: ContextListing;
}

/** The options of the next capture, and the progress of the one that runs. */
export class Recorder {
  readonly page: InspectedPage;
  readonly frames = signal(1);
  readonly fromReload = signal(false);
  readonly stacks = signal(false);
  readonly usedOnly = signal(false);
  /** The `key` of one of `targets`. Any other text means every context. */
  readonly targetKey = signal('');
  readonly progress = signal<Progress | undefined>(undefined);
  readonly flight = new FlightOptions();
  /** What the running capture was armed with, if it is the flight recorder's. */
  readonly armed = signal<FlightSettings | undefined>(undefined);

  readonly targets = computed((): CaptureTarget[] => {
    const status = this.page.status.value;
    return (status.kind === 'on' ? status.realms : [])
      .flatMap((realm) => realm.contexts.map((context) => ({ key: `${realm.id}/${context.id}`, realm, context })))
      .map((target, number) => ({ ...target, number }));
  });
  /** A context does not outlive a reload, so a capture from reload has none. */
  readonly target = computed(() =>
    this.fromReload.value ? undefined : this.targets.value.find(({ key }) => key === this.targetKey.value),
  );
  readonly canCapture = computed(() => {
    const { kind } = this.page.status.value;
    // A page that is loading or busy is connecting for a moment, and a press must not be lost to that.
    const isReady = kind === 'on' || kind === 'connecting' || (kind === 'needs-reload' && this.fromReload.value);
    return isReady && !this.progress.value;
  });
  #running?: AbortController;

  constructor(page: InspectedPage) {
    this.page = page;
  }

  /** Gives nothing when the user cancels. */
  async capture(flight?: FlightSettings): Promise<PageRecording | undefined> {
    const running = new AbortController();
    const target = this.target.value;
    this.armed.value = flight;
    if (flight) this.flight.areShown.value = false;
    this.#running = running;
    this.progress.value = { phase: this.fromReload.value ? 'reloading' : 'waiting' };
    try {
      const recording = await this.page.capture({
        frames: this.frames.value,
        fromReload: this.fromReload.value,
        stacks: this.stacks.value,
        usedOnly: this.usedOnly.value,
        target: target && { realm: target.realm.id, context: target.context.id },
        flight,
        signal: running.signal,
        onProgress: (progress) => {
          if (this.#running === running) this.progress.value = progress;
        },
      });
      return running.signal.aborted ? undefined : recording;
    } catch (error) {
      if (running.signal.aborted) return undefined;
      throw error;
    } finally {
      this.#running = undefined;
      this.armed.value = undefined;
      this.progress.value = undefined;
    }
  }

  cancel(): void {
    this.#running?.abort();
  }
}
