import { cached } from '../../../core/collections/cached.ts';
import type { DrawInputs } from '../../../core/effects/draw-inputs.ts';
import { drawInputs } from '../../../core/effects/draw-inputs.ts';
import type { BufferObject, Link } from '../../../core/state/model/objects.ts';
import { type DrawCall, drawCallOf, type SubDraw } from '../../draws/draw-call.ts';
import { type AttributeSlot, type DrawSetup, drawSetupOf } from '../../draws/draw-setup.ts';
import { indexTypeOf } from '../../draws/vertex-format.ts';
import { readsBuffer } from '../../mesh/addressing.ts';
import { roomOf } from '../../mesh/problems.ts';
import type { Step } from './step.ts';

/** The indices of one sub-draw, without its base vertex. `least` and `most` leave out restarts. */
export interface IndexRun {
  /** The same for every draw of the same bytes. */
  key: string;
  values: Uint8Array | Uint16Array | Uint32Array;
  least: number;
  most: number;
  restarts: number;
}

const INDEX_ARRAYS: Record<number, new (buffer: ArrayBuffer, at: number, length: number) => IndexRun['values']> = {
  1: Uint8Array,
  2: Uint16Array,
  4: Uint32Array,
};

export type IndexCache = Map<string, Pick<IndexRun, 'least' | 'most' | 'restarts'>>;

function scan(values: IndexRun['values'], restart: number): Pick<IndexRun, 'least' | 'most' | 'restarts'> {
  let [least, most, restarts] = [Number.POSITIVE_INFINITY, -1, 0];
  for (const index of values) {
    if (index === restart) restarts++;
    else {
      if (index < least) least = index;
      if (index > most) most = index;
    }
  }
  return { least, most, restarts };
}

/** What the rules share about one draw. */
export class CheckedDraw {
  readonly call: DrawCall;
  readonly setup: DrawSetup;
  /** Undefined unless the program in use works. */
  readonly link: Link | undefined;
  /** The arrays with a buffer that the program reads. */
  readonly arrays: (AttributeSlot & { input: NonNullable<AttributeSlot['input']> })[];
  /** The sub-draws that draw anything. */
  readonly subDraws: SubDraw[];
  readonly elementBuffer: BufferObject | null;
  /** 0 for a draw with no indices, or with no valid type. */
  readonly indexBytes: number;
  readonly #step: Step;
  readonly #scans: IndexCache;
  readonly #runs = new Map<SubDraw, IndexRun | undefined>();
  #inputs?: DrawInputs;

  constructor(step: Step, scans: IndexCache) {
    const link = step.state.program.value?.link;
    this.#step = step;
    this.#scans = scans;
    this.call = drawCallOf(step.record);
    this.setup = drawSetupOf(step.state);
    this.link = link?.report?.linked ? link : undefined;
    this.arrays = this.setup.slots.filter((slot) => slot.input && readsBuffer(slot)) as CheckedDraw['arrays'];
    this.subDraws = this.call.subDraws.filter(
      ({ start, count, instances }) => count > 0 && instances > 0 && start >= 0,
    );
    this.indexBytes = indexTypeOf(this.call.indexType ?? 0)?.bytes ?? 0;
    this.elementBuffer = this.indexBytes ? step.state.vertexArray.value.elementBuffer.value : null;
  }

  /** Those that lie within the element buffer. Undefined when the bytes are not known. */
  indicesOf(sub: SubDraw): IndexRun | undefined {
    return cached(this.#runs, sub, () => {
      const { buffers, state } = this.#step;
      const { elementBuffer, indexBytes } = this;
      const all = elementBuffer && buffers.bytesOf(elementBuffer.id);
      if (!all || sub.start % indexBytes !== 0) return undefined;
      const part = all.subarray(sub.start, sub.start + sub.count * indexBytes);
      const bytes = part.byteOffset % indexBytes === 0 ? part : part.slice();
      const values = new INDEX_ARRAYS[indexBytes](
        bytes.buffer as ArrayBuffer,
        bytes.byteOffset,
        Math.floor(bytes.length / indexBytes),
      );
      const key = [elementBuffer.id, buffers.versionOf(elementBuffer.id), sub.start, sub.count, indexBytes].join();
      return {
        key,
        values,
        ...cached(this.#scans, key, () => scan(values, state.webgl2 ? 256 ** indexBytes - 1 : -1)),
      };
    });
  }

  /** The first and the last vertex that a sub-draw reads. */
  verticesOf(sub: SubDraw): [least: number, most: number] | undefined {
    if (this.call.indexType === null) return [sub.start, sub.start + sub.count - 1];
    const run = this.indicesOf(sub);
    return run && run.most >= 0 ? [run.least + sub.baseVertex, run.most + sub.baseVertex] : undefined;
  }

  /** How many values the buffer of an array has room for. */
  roomOf(slot: AttributeSlot): number {
    return roomOf(slot, this.setup.buffers[slot.pointer.buffer].byteLength);
  }

  /** How many vertices each array with no divisor has room for. */
  get vertexRooms(): number[] {
    return this.arrays.filter(({ divisor }) => divisor.value === 0).map((slot) => this.roomOf(slot));
  }

  /** None unless the program in use works. */
  get inputs(): DrawInputs {
    this.#inputs ??= drawInputs(this.#step.state, this.link ?? null);
    return this.#inputs;
  }
}
