import { argument } from '../api/arguments.ts';
import type { ObjectKind } from '../api/table/kinds.ts';
import { firstIndex } from '../collections/first-index.ts';
import { checkLimit, damaged } from './capture-error.ts';
import type { Manifest } from './manifest.ts';
import type { Payloads } from './payloads.ts';
import type { Call } from './records.ts';
import type { Tape } from './tape.ts';

/** A GL object, as the JSON interfaces name it. A uniform location's label is its uniform's name. */
export interface Ref {
  id: number;
  kind: ObjectKind;
  label?: string;
}

/** The call index that stands for the snapshot: whatever happened before the page's first recorded call. */
export const SNAPSHOT = -1;

/** How many of the ascending `values` are at most `limit`. */
const countUpTo = (values: ArrayLike<number>, limit: number): number =>
  firstIndex(values.length, (n) => values[n] > limit);

/** An opened file. Calls are decoded when they are asked for. */
export class Capture {
  readonly manifest: Manifest;
  readonly tape: Tape;
  readonly payloads: Payloads;
  /** The page's own calls, without events and the snapshot's. */
  readonly callCount: number;
  readonly #callPositions: Uint32Array;
  readonly #madeAt = new Map<number, number>();
  readonly #labels: Map<number, string>;

  constructor(manifest: Manifest, tape: Tape, payloads: Payloads) {
    this.manifest = manifest;
    this.tape = tape;
    this.payloads = payloads;
    this.#labels = new Map(manifest.labels);
    const positions = new Uint32Array(tape.length - tape.snapshotLength);
    const counts = { objects: 0, locations: 0 };
    let calls = 0;
    for (let position = 0; position < tape.length; position++) {
      const made = tape.objectMadeAt(position);
      if (made) {
        const kind = tape.functionAt(position).name === 'getUniformLocation' ? 'locations' : 'objects';
        checkLimit(kind, ++counts[kind]);
        this.#madeAt.set(made, position);
      }
      if (position >= tape.snapshotLength && tape.functionAt(position).category !== 'event')
        positions[calls++] = position;
    }
    this.callCount = calls;
    this.#callPositions = positions.subarray(0, calls);

    const ends = manifest.frameEnds;
    if ((ends.at(-1) ?? 0) !== calls || ends.some((end, frame) => end < ends[frame - 1])) {
      throw damaged('its frames do not match its calls');
    }
  }

  get frameCount(): number {
    return this.manifest.frameEnds.length;
  }

  call(index: number): Call {
    return { ...this.tape.recordAt(this.positionOf(index)), index, frame: this.frameOf(index) };
  }

  frameOf(index: number): number {
    return countUpTo(this.manifest.frameEnds, index);
  }

  /** Where a call stands on the tape. For `SNAPSHOT`, that is the snapshot's last record. */
  positionOf(index: number): number {
    if (index === SNAPSHOT) return this.tape.snapshotLength - 1;
    const position = this.#callPositions[index];
    if (position === undefined) {
      const calls = this.callCount > 0 ? `calls 0 to ${this.callCount - 1}` : 'no calls';
      throw new RangeError(`There is no call ${index}: the capture has ${calls}.`);
    }
    return position;
  }

  /** The call at a position, or else the last one before it; `SNAPSHOT` when there is none. */
  callAt(position: number): number {
    return countUpTo(this.#callPositions, position) - 1;
  }

  /** Null for the id 0, and for an id that the capture never makes. */
  ref(id: number): Ref | null {
    const position = this.#madeAt.get(id);
    if (position === undefined) return null;
    const { fn, args } = this.tape.recordAt(position);
    if (fn.coreName === '' || fn.result?.kind !== 'object') return null;
    const kind = fn.result.of;
    const label =
      this.#labels.get(id) ??
      (fn.coreName === 'getUniformLocation' ? argument<string>({ fn, args }, 'name') : undefined);
    return label === undefined ? { id, kind } : { id, kind, label };
  }
}
