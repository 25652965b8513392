import type { Grown, LiveReport } from '../../control/live.ts';
import { cached } from '../../core/collections/cached.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { objectBytes } from '../../core/state/object-bytes.ts';
import { summarize } from '../../core/state/summary.ts';
import { newId, trackedFor } from '../tracking/tracked.ts';

const MOST_GROUPS = 100;

/** A marked moment, and what the page has made since. */
export class Growth {
  readonly mark: string;
  /** By the page's handle. */
  readonly stacks = new WeakMap<object, string>();
  readonly #lastId = newId();
  /** An engine's name for an object is known only while that is in use, which a leaked one is not. */
  readonly #names = new WeakMap<GlObject, string>();

  constructor(mark: string) {
    this.mark = mark;
  }

  report(living: GlObject[]): LiveReport['growth'] {
    const groups = new Map<string, Grown>();
    const total = { count: 0, bytes: 0 };
    for (const object of living) {
      if (object.id < this.#lastId) continue;
      const tracked = trackedFor(object);
      const label = tracked.name() ?? this.#names.get(object);
      if (label !== undefined) this.#names.set(object, label);
      const own = { kind: object.kind, label, summary: summarize(object), stack: this.stacks.get(tracked.handle) };
      // "Label 1" and "Label 2" are alike.
      const alike = { ...own, label: label?.replace(/\d+/g, '#') };
      const group = cached(groups, JSON.stringify(alike), () => ({ ...own, count: 0, bytes: 0 }));
      if (group.label !== label) group.label = alike.label;
      for (const sum of [group, total]) {
        sum.count++;
        sum.bytes += objectBytes(object);
      }
    }
    const largest = [...groups.values()].sort((a, b) => b.bytes - a.bytes || b.count - a.count);
    return { mark: this.mark, groups: largest.slice(0, MOST_GROUPS), ...total };
  }
}
