import { batch, computed, type ReadonlySignal, signal, untracked } from '@preact/signals';
import { callMatcher } from '../../analysis/calls/call-search.ts';
import { type Outline, outlineRows, type Section, sectionsAround } from '../../analysis/calls/outline.ts';
import { type GlFunction, paints } from '../../core/api/functions.ts';
import { firstIndex } from '../../core/collections/first-index.ts';
import type { Capture } from '../../core/format/capture.ts';
import { objectMatcher } from './object-use.ts';
import { startWork } from './work.ts';

export const CALL_KINDS = {
  all: { title: 'All calls', includes: () => true },
  draws: { title: 'Draws and clears', includes: paints },
  errors: { title: 'GL errors', includes: (_, hasError) => hasError },
  uploads: { title: 'Uploads', includes: ({ category }) => category === 'upload' },
  bindings: { title: 'Bindings', includes: ({ category }) => category === 'bind' },
  uniforms: { title: 'Uniforms', includes: ({ category }) => category === 'uniform' },
  settings: { title: 'Settings', includes: ({ category }) => category === 'state' },
  reads: { title: 'Reads', includes: ({ category }) => category === 'getter' || category === 'read' },
} satisfies Record<string, { title: string; includes(fn: GlFunction, hasError: boolean): boolean }>;

export interface CallFilter {
  text: string;
  kind: keyof typeof CALL_KINDS;
  /** Only the calls that name, change or use this object. */
  object?: number;
}

const NO_FILTER: CallFilter = { text: '', kind: 'all' };
const CALLS_PER_STEP = 512;

/** The lines of the call list, after filtering and folding. */
export class CallList {
  readonly outline: Outline;
  readonly filter = signal(NO_FILTER);
  /** Undefined while nothing is filtered out. */
  readonly matches = signal<{ byCall: Uint8Array; count: number } | undefined>(undefined);
  /** From 0 to 1 while a search runs. */
  readonly searched = signal<number | undefined>(undefined);
  readonly collapsed = signal<ReadonlySet<number>>(new Set());
  /** The heading that the user picked. It stands for its last call, for as long as that is the selected one. */
  readonly pickedSection = signal<number | undefined>(undefined);
  /** Counts the times that the selected row was asked to come into view. */
  readonly reveals = signal(0);
  readonly rows = computed(() => outlineRows(this.outline, this.collapsed.value, this.matches.value?.byCall));
  readonly #capture: Capture;
  readonly #errors: ReadonlySignal<ReadonlyMap<number, string>>;

  constructor(capture: Capture, outline: Outline, errors: ReadonlySignal<ReadonlyMap<number, string>>) {
    this.#capture = capture;
    this.#errors = errors;
    this.outline = outline;
  }

  /** A new filter opens every section, so that none hides a match. */
  setFilter(filter: Partial<CallFilter>): void {
    batch(() => {
      this.filter.value = { ...NO_FILTER, ...filter };
      if (this.collapsed.value.size > 0) this.collapsed.value = new Set();
    });
  }

  /** To be run as an effect. Gives a function that abandons the search. */
  search(onError: (message: string) => void): () => void {
    const work = this.#search(this.filter.value, this.#errors.value);
    return untracked(() => startWork(work, onError));
  }

  sectionAt(row: number): Section | undefined {
    const entry = this.rows.value[row];
    return entry < 0 ? this.outline.sections[~entry] : undefined;
  }

  isOpenHeading(row: number): boolean {
    const entry = this.rows.value[row];
    return entry < 0 && !this.collapsed.value.has(~entry);
  }

  /** How many rows begin at or before a call. */
  rowsUpTo(call: number): number {
    const rows = this.rows.value;
    return firstIndex(rows.length, (row) => (this.sectionAt(row)?.first ?? rows[row]) > call);
  }

  /** The row that stands for the selected call: its own, or a heading's. -1 when it is filtered out. */
  rowOf(call: number): number {
    const picked = this.pickedSection.value;
    const heading =
      picked !== undefined && this.outline.sections[picked].last === call ? this.rows.value.indexOf(~picked) : -1;
    if (heading >= 0) return heading;
    const row = this.rowsUpTo(call) - 1;
    return row >= 0 && (this.sectionAt(row)?.last ?? this.rows.value[row]) >= call ? row : -1;
  }

  setExpanded(sections: number[], expanded: boolean): void {
    const collapsed = new Set(this.collapsed.value);
    for (const section of sections) collapsed[expanded ? 'delete' : 'add'](section);
    if (collapsed.size !== this.collapsed.value.size) this.collapsed.value = collapsed;
  }

  /** Opens every section, or else folds all but the only frame. */
  toggleAll(): void {
    const indices = [...this.outline.sections.keys()];
    const skipsFrame = this.#capture.frameCount === 1 && indices.length > 1;
    this.collapsed.value = new Set(this.collapsed.value.size > 0 ? [] : indices.slice(skipsFrame ? 1 : 0));
    this.reveals.value++;
  }

  /** Undoes whatever hides a call. */
  reveal(call: number): void {
    this.pickedSection.value = undefined;
    this.reveals.value++;
    if (this.matches.value?.byCall[call] === 0) this.filter.value = NO_FILTER;
    this.setExpanded(sectionsAround(this.outline, call), true);
  }

  *#search({ text, kind, object }: CallFilter, errors: ReadonlyMap<number, string>): Generator<void, void> {
    const capture = this.#capture;
    if (kind === 'all' && text.trim() === '' && object === undefined) this.matches.value = undefined;
    else {
      const fitsText = callMatcher(capture, this.outline, errors, text);
      const usesObject = object === undefined ? () => true : objectMatcher(capture, object);
      const { includes } = CALL_KINDS[kind];
      const matches = { byCall: new Uint8Array(capture.callCount), count: 0 };
      for (let call = 0; call < capture.callCount; call++) {
        if (
          usesObject(call) &&
          includes(capture.tape.functionAt(capture.positionOf(call)), errors.has(call)) &&
          fitsText(call)
        ) {
          matches.byCall[call] = 1;
          matches.count++;
        }
        if (call % CALLS_PER_STEP !== 0) continue;
        this.searched.value = Math.floor((call / capture.callCount) * 100) / 100;
        yield;
      }
      this.matches.value = matches;
    }
    this.searched.value = undefined;
  }
}
