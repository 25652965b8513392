import { batch, computed, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals';
import { callMatcher, textMatcher } from '../../analysis/calls/call-search.ts';
import { foldedAtFirst } from '../../analysis/calls/object-outline.ts';
import { type Outline, outlineRows, type Section, sectionsAround } from '../../analysis/calls/outline.ts';
import { subjectWords } from '../../analysis/subjects/subject.ts';
import { partsOfDraw } from '../../analysis/subjects/subjects.ts';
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

interface Matches {
  filter: CallFilter;
  byCall: Uint8Array;
  count: number;
}

const NO_FILTER: CallFilter = { text: '', kind: 'all' };
const CALLS_PER_STEP = 512;

/** The lines of the call list, after filtering and folding. */
export class CallList {
  /** Frames, passes and groups. */
  readonly outline: Outline;
  /** The list's own headings: those, and the objects. */
  readonly listing: Outline;
  readonly filter = signal(NO_FILTER);
  /** Undefined while nothing is filtered out. */
  readonly matches = signal<Matches | undefined>(undefined);
  /** From 0 to 1 while a search runs. */
  readonly searched = signal<number | undefined>(undefined);
  /** By section of `listing`: 1 if it is folded. */
  readonly #folded: Signal<Uint8Array>;
  readonly #foldedAtFirst: Uint8Array;
  readonly hasFolds = computed(() => this.#folded.value.includes(1));
  /** The heading that the user picked. It stands for its last call, for as long as that is the selected one. */
  readonly pickedSection = signal<number | undefined>(undefined);
  /** Counts the times that the selected row was asked to come into view. */
  readonly reveals = signal(0);
  readonly rows = computed(() => {
    const folded = this.#folded.value;
    return outlineRows(this.listing, { has: (section) => folded[section] === 1 }, this.matches.value?.byCall);
  });
  readonly #capture: Capture;
  readonly #errors: ReadonlySignal<ReadonlyMap<number, string>>;

  constructor(
    capture: Capture,
    outline: Outline,
    listing: Outline,
    errors: ReadonlySignal<ReadonlyMap<number, string>>,
  ) {
    this.#capture = capture;
    this.#errors = errors;
    this.outline = outline;
    this.listing = listing;
    this.#foldedAtFirst = foldedAtFirst(capture, listing);
    this.#folded = signal(this.#foldedAtFirst);
  }

  setFilter(filter: Partial<CallFilter>): void {
    this.filter.value = { ...NO_FILTER, ...filter };
  }

  /** To be run as an effect. Gives a function that abandons the search. */
  search(onError: (message: string) => void): () => void {
    const work = this.#search(this.filter.value, this.#errors.value);
    return untracked(() => startWork(work, onError));
  }

  sectionAt(row: number): Section | undefined {
    const entry = this.rows.value[row];
    return entry < 0 ? this.listing.sections[~entry] : undefined;
  }

  isOpenHeading(row: number): boolean {
    const entry = this.rows.value[row];
    return entry < 0 && !this.#folded.value[~entry];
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
      picked !== undefined && this.listing.sections[picked].last === call ? this.rows.value.indexOf(~picked) : -1;
    if (heading >= 0) return heading;
    const row = this.rowsUpTo(call) - 1;
    return row >= 0 && (this.sectionAt(row)?.last ?? this.rows.value[row]) >= call ? row : -1;
  }

  /** The objects of a batch that the filter's text finds. */
  partsFound(call: number): ReturnType<typeof partsOfDraw> {
    const text = this.matches.value?.filter.text.trim();
    const fits = text && textMatcher(text);
    return fits ? partsOfDraw(this.#capture, call).filter(({ subject }) => fits(subjectWords(subject))) : [];
  }

  setExpanded(sections: number[], expanded: boolean): void {
    if (sections.every((section) => !this.#folded.value[section] === expanded)) return;
    const folded = this.#folded.value.slice();
    for (const section of sections) folded[section] = Number(!expanded);
    this.#folded.value = folded;
  }

  /** Opens every section, or else folds down to the objects, or with none folds all but the only frame. */
  toggleAll(): void {
    const { length } = this.listing.sections;
    const skipsFrame = this.#capture.frameCount === 1 && length > 1;
    if (this.hasFolds.value) this.#folded.value = new Uint8Array(length);
    else if (this.listing !== this.outline) this.#folded.value = this.#foldedAtFirst;
    else this.#folded.value = new Uint8Array(length).fill(1, Number(skipsFrame));
    this.reveals.value++;
  }

  /** Undoes whatever hides a call. An object's heading stands for its draw, and stays folded. */
  reveal(call: number): void {
    const { sections } = this.listing;
    batch(() => {
      this.pickedSection.value = undefined;
      this.reveals.value++;
      if (this.matches.value?.byCall[call] === 0) {
        this.filter.value = NO_FILTER;
        this.#show(undefined, this.#foldedAtFirst);
      }
      const isPaint = call >= 0 && paints(this.#capture.tape.functionAt(this.#capture.positionOf(call)));
      const hides = (index: number): boolean =>
        !isPaint || sections[index].kind !== 'object' || sections[index].last !== call;
      this.setExpanded(sectionsAround(this.listing, call).filter(hides), true);
    });
  }

  /** What the user has folded stays so for as long as the filter does. */
  #show(matches: Matches | undefined, folded: Uint8Array): void {
    batch(() => {
      if (matches?.filter !== this.matches.value?.filter) this.#folded.value = folded;
      this.matches.value = matches;
    });
  }

  /** It opens every section, so that none hides a match, but for the objects that it finds by name. */
  *#search(filter: CallFilter, errors: ReadonlyMap<number, string>): Generator<void, void> {
    const { text, kind, object } = filter;
    const [capture, { sections, sectionOf }] = [this.#capture, this.listing];
    if (kind === 'all' && text.trim() === '' && object === undefined) this.#show(undefined, this.#foldedAtFirst);
    else {
      const fitsText = callMatcher(capture, this.listing, errors, text);
      const usesObject = object === undefined ? () => true : objectMatcher(capture, object);
      const { includes } = CALL_KINDS[kind];
      const matches = { filter, byCall: new Uint8Array(capture.callCount), count: 0 };
      const folded = new Uint8Array(sections.length);
      for (let call = 0; call < capture.callCount; call++) {
        const fit =
          usesObject(call) &&
          includes(capture.tape.functionAt(capture.positionOf(call)), errors.has(call)) &&
          fitsText(call);
        if (fit) {
          matches.byCall[call] = 1;
          matches.count++;
        }
        if (fit === 'name' && kind === 'all' && object === undefined) folded[sectionOf[call]] = 1;
        if (call % CALLS_PER_STEP !== 0) continue;
        this.searched.value = Math.floor((call / capture.callCount) * 100) / 100;
        yield;
      }
      this.#show(matches, folded);
    }
    this.searched.value = undefined;
  }
}
