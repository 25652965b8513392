import { computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import { bytesOfRow, instanceAtByte, rowAtByte } from '../../analysis/mesh/addressing.ts';
import type { ByteRange, DrawAsk, DrawInspection } from '../../analysis/mesh/inspection.ts';
import type { Capture } from '../../core/format/capture.ts';
import { Latest } from './latest.ts';
import type { Navigation, Place } from './navigation.ts';
import type { Replay } from './replay.ts';

/** What the user picked, and what follows from it. */
export interface Selection {
  primitive?: number;
  row?: number;
  byte?: { buffer: number; offset: number };
}

/** The selected draw's vertices, and the one selection that the mesh, the table, the buffers and the canvas share. */
export class Inspector {
  /** Undefined while the selected call is no draw. */
  readonly ask: ReadonlySignal<DrawAsk | undefined>;
  /** The newest answer, which may still be for an earlier `ask`. */
  readonly answer: Latest<DrawAsk, DrawInspection>;
  /** The selected draw's own, once it has come. */
  readonly inspection = computed((): DrawInspection | undefined => {
    const { asked, value } = this.answer.result.value ?? {};
    return asked === this.ask.value ? value : undefined;
  });

  /** It holds until another part of the draw is selected. */
  readonly #choice = signal<{ ask: DrawAsk; part: Place['part'] } | undefined>(undefined);
  readonly #part: Navigation['part'];
  readonly #picked = signal<Selection & { of?: DrawAsk; part?: Place['part'] }>({});
  readonly #watchers = signal(0);
  readonly close: () => void;

  /** Another instance keeps the selection. Another draw or sub-draw has none but that of the selected part. */
  readonly selection = computed((): Selection => {
    const [{ of, part, ...selection }, ask] = [this.#picked.value, this.ask.value];
    if (of?.call === ask?.call && of?.subDraw === ask?.subDraw && part === this.#part.value) return selection;
    return ask?.subDraw === undefined ? { row: this.#part.value?.row } : {};
  });

  /** The picked row; or, when a primitive was picked, all of its rows. */
  readonly selectedRows = computed((): number[] => {
    const { primitive, row } = this.selection.value;
    if (row !== undefined) return row < (this.inspection.value?.vertices.length ?? 0) ? [row] : [];
    return primitive === undefined ? [] : this.rowsOf(primitive);
  });

  /** The indices and inputs of `selectedRows`. */
  readonly selectedBytes = computed((): ByteRange[] => {
    const inspection = this.inspection.value;
    return inspection ? this.selectedRows.value.flatMap((row) => bytesOfRow(inspection, row)) : [];
  });

  constructor(capture: Capture, replay: Replay, { call: selectedCall, part }: Navigation) {
    this.#part = part;
    this.ask = computed(() => {
      const [call, choice] = [selectedCall.value, this.#choice.value];
      if (call < 0 || capture.tape.functionAt(capture.positionOf(call)).category !== 'draw') return undefined;
      return choice?.ask.call === call && choice.part === part.value
        ? choice.ask
        : { call, instance: part.value?.instance };
    });
    this.answer = new Latest((ask) => replay.ask((service) => service.inspectDraw(ask)));
    this.close = effect(() => {
      if (this.#watchers.value > 0 && this.ask.value) this.answer.ask(this.ask.value);
    });
  }

  /** Draws are inspected only while a view watches. Gives a function that stops watching. */
  watch(): () => void {
    this.#watchers.value = this.#watchers.peek() + 1;
    return () => {
      this.#watchers.value = this.#watchers.peek() - 1;
    };
  }

  choose(change: Omit<DrawAsk, 'call'>): void {
    if (this.ask.value) this.#choice.value = { ask: { ...this.ask.value, ...change }, part: this.#part.value };
  }

  rowsOf(primitive: number): number[] {
    const { primitives = [], corners = 0 } = this.inspection.value ?? {};
    return [...primitives.slice(primitive * corners, (primitive + 1) * corners)];
  }

  /** Undefined clears the selection. */
  pickPrimitive(primitive: number | undefined): void {
    this.#picked.value = { of: this.ask.value, part: this.#part.value, primitive };
  }

  /** The selected primitive stays when the row is one of its own. */
  pickRow(row: number, byte?: Selection['byte']): void {
    const { primitives, corners = 1 } = this.inspection.value ?? {};
    const { primitive: before } = this.selection.value;
    const place = primitives?.indexOf(row) ?? -1;
    const first = place < 0 ? undefined : Math.floor(place / corners);
    const primitive = before !== undefined && this.rowsOf(before).includes(row) ? before : first;
    this.#picked.value = { of: this.ask.value, part: this.#part.value, row, primitive, byte };
  }

  pickByte(buffer: number, offset: number): void {
    const inspection = this.inspection.value;
    const reads = (row: number): boolean =>
      !!inspection &&
      bytesOfRow(inspection, row).some(
        (range) => range.buffer === buffer && offset >= range.offset && offset < range.offset + range.length,
      );
    const row = this.selectedRows.value.find(reads) ?? (inspection ? rowAtByte(inspection, buffer, offset) : -1);
    const instance = row < 0 && inspection ? instanceAtByte(inspection, buffer, offset) : undefined;
    if (row >= 0 || instance !== undefined) {
      this.pickRow(Math.max(row, 0), { buffer, offset });
      if (instance !== undefined) this.choose({ instance });
    } else this.#picked.value = { of: this.ask.value, part: this.#part.value, byte: { buffer, offset } };
  }
}
