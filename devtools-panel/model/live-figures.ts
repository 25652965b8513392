import { batch, signal } from '@preact/signals';
import type { LiveFrame, LiveReport, LiveRequest, MemoryByKind } from '../../control/live.ts';

export const FRAMES_PLOTTED = 300;
/** One for each poll. */
export const MEMORY_SAMPLES = 150;

export interface RealmFigures {
  serial: number;
  frames: LiveFrame[];
  memory: MemoryByKind[];
  growth: LiveReport['growth'];
}

/** The recent frames and memory of each document and worker, while a view shows them. */
export class LiveFigures {
  readonly byRealm = signal<ReadonlyMap<string, RealmFigures>>(new Map());
  readonly mark = signal<LiveRequest['mark']>(undefined);
  readonly isShown = signal(false);

  get request(): LiveRequest {
    return { isShown: this.isShown.value, mark: this.mark.value };
  }

  setMark(options?: { stacks: boolean }): void {
    batch(() => {
      this.mark.value = options && { id: crypto.randomUUID(), ...options };
      this.byRealm.value = new Map(
        [...this.byRealm.value].map(([realm, own]) => [realm, { ...own, growth: undefined }]),
      );
    });
  }

  take(reports: { realm: string; live?: LiveReport }[]): void {
    const known = this.byRealm.value;
    const entries = reports.flatMap(({ realm, live }): [string, RealmFigures][] => {
      const own = known.get(realm);
      if (!live || live.serial === own?.serial) return own ? [[realm, own]] : [];
      const frames = [...(own?.frames ?? []), ...live.frames].slice(-FRAMES_PLOTTED);
      const memory = [...(own?.memory ?? []), live.memory].slice(-MEMORY_SAMPLES);
      const growth = live.growth?.mark === this.mark.value?.id ? live.growth : undefined;
      return [[realm, { serial: live.serial, frames, memory, growth }]];
    });
    if (entries.length !== known.size || entries.some(([realm, own]) => known.get(realm) !== own))
      this.byRealm.value = new Map(entries);
  }
}
