import type { Capture } from '../../core/format/capture.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { BufferContents } from '../buffers/contents.ts';
import { drawCallOf } from '../draws/draw-call.ts';
import { type AttributeSlot, drawSetupOf, inputsOf } from '../draws/draw-setup.ts';
import { byteSizeOf, componentBytesOf } from '../draws/vertex-format.ts';
import type { OutputColumn } from '../shaders/vertex-variants.ts';
import { indexBytesOf, inputBytesOf, readsBuffer, spanOf } from './addressing.ts';
import { classifyPrimitives } from './facing.ts';
import { type Fetcher, fetcherOf, forEachOffset } from './fetch.ts';
import { figuresOf } from './figures.ts';
import { type ByteRange, type DrawAsk, type DrawInspection, ROW, type VertexRow } from './inspection.ts';
import { type Invocations, listInvocations } from './invocations.ts';
import { assemble } from './primitives.ts';
import { problemsOf } from './problems.ts';
import { listRows, type RowList } from './rows.ts';

/** What running the vertex shader gave. */
export interface Shading {
  clipPositions: Float32Array | null;
  outputs: OutputColumn[];
  notes: string[];
}

/** One instance of a draw, as far as the bytes tell: all but what the vertex shader makes of them. */
export class DrawVertices {
  readonly capture: Capture;
  readonly context: number;
  readonly rows: RowList;
  readonly invocations: Invocations;
  /** By invocation: the bits of `ROW` that its inputs earn it. */
  readonly faults: Uint8Array;
  readonly #fetchers = new Map<AttributeSlot, Fetcher>();
  readonly #touched = new Map<AttributeSlot, ByteRange>();

  /** `state` is that at the draw, and is not kept. */
  constructor(capture: Capture, state: ContextState, contents: BufferContents, ask: DrawAsk) {
    const record = capture.call(ask.call);
    const setup = drawSetupOf(state);
    const draw = drawCallOf(record);
    const bytesOf = (buffer: number, isRead: boolean): Uint8Array => contents.at(isRead ? buffer : 0, ask.call);
    this.capture = capture;
    this.context = record.context;
    this.rows = listRows(ask, draw, setup, bytesOf(setup.elementBuffer.value, draw.indexType !== null));
    this.invocations = listInvocations(this.rows);
    this.faults = new Uint8Array(this.invocations.vertices.length);
    for (const slot of inputsOf(setup)) {
      this.#fetchers.set(slot, fetcherOf(slot, bytesOf(slot.pointer.buffer, slot.enabled.value)));
      this.#scan(slot);
    }
  }

  /** Four for each invocation; NaN where the bytes are not there. */
  valuesAt(location: number): Float32Array {
    const [slot, fetch] = [...this.#fetchers].find(([input]) => input.location === location) ?? [];
    if (!slot || !fetch) throw new RangeError(`Call ${this.rows.ask.call} reads nothing at location ${location}.`);
    const values = new Float32Array(this.faults.length * 4).fill(Number.NaN);
    forEachOffset(this.rows, this.invocations, slot, (at, invocation) => fetch(at, values, invocation * 4));
    return values;
  }

  rowAt(row: number): Omit<VertexRow, 'outputs'> {
    const { rows } = this;
    const hasVertex = !Number.isNaN(rows.vertices[row]);
    return {
      row,
      subDraw: spanOf(rows, row).subDraw,
      vertex: hasVertex ? rows.vertices[row] : null,
      flags: rows.rowFlags[row],
      indexBytes: indexBytesOf(rows, row),
      inputs: [...this.#fetchers].map(([slot, fetch]) => {
        const [bytes, value] = [inputBytesOf(rows, slot, row), [0, 0, 0, 0]];
        return { value: hasVertex && fetch(bytes?.offset ?? 0, value, 0) ? value : null, bytes };
      }),
    };
  }

  inspect({ clipPositions, outputs, notes }: Shading): DrawInspection {
    const { rows, invocations, faults } = this;
    const { draw, setup, spans, rowFlags } = rows;
    for (let n = 0; clipPositions && n < clipPositions.length; n++) {
      if (!Number.isFinite(clipPositions[n]) && !(faults[n >> 2] & ROW.outOfRange)) faults[n >> 2] |= ROW.notFinite;
    }
    for (let row = 0; row < rowFlags.length; row++) {
      if (invocations.ofRow[row] >= 0) rowFlags[row] |= faults[invocations.ofRow[row]];
    }
    const shaded = { ...rows, ...assemble(rows), invocationOfRow: invocations.ofRow, clipPositions, outputs };
    const counted = { ...shaded, primitiveFlags: classifyPrimitives(shaded) };
    const buffer = draw.indexType === null ? 0 : setup.elementBuffer.value;
    const inspected = {
      ...counted,
      context: this.context,
      invocations: faults.length,
      touched: setup.slots.map((slot) => this.#touched.get(slot) ?? null),
      indexRanges: (buffer ? spans : []).map(({ subDraw, rows: count }) => ({
        buffer,
        offset: draw.subDraws[subDraw].start,
        length: count * componentBytesOf(draw.indexType ?? 0),
      })),
      figures: figuresOf(counted, spans.length > 1 ? new Set(invocations.vertices).size : faults.length),
    };
    return { ...inspected, problems: problemsOf(this.capture, inspected, notes) };
  }

  #scan(slot: AttributeSlot): void {
    const { faults } = this;
    const fetch = this.#fetchers.get(slot) as Fetcher;
    const value = new Float64Array(4);
    // An input does not see the components that it has no room for.
    const components = slot.input?.components ?? 4;
    let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    forEachOffset(this.rows, this.invocations, slot, (at, invocation) => {
      if (at < least) least = at;
      if (at > most) most = at;
      if (!fetch(at, value, 0)) faults[invocation] |= ROW.outOfRange;
      else for (let n = 0; n < components; n++) if (!Number.isFinite(value[n])) faults[invocation] |= ROW.notFinite;
    });
    if (!readsBuffer(slot) || least > most) return;
    this.#touched.set(slot, {
      buffer: slot.pointer.buffer,
      offset: least,
      length: most - least + byteSizeOf(slot.pointer),
    });
  }
}
