import { argument } from '../../core/api/arguments.ts';
import type { Capture } from '../../core/format/capture.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';

/** A part of one context's snapshot that can be run again. */
export interface SnapshotSection {
  role: string;
  positions: number[];
  makes: number[];
  /** The objects that it uses, other than to delete them. */
  mentions: Set<number>;
}

/** Works out how little of a context's snapshot must run again to undo the page's calls. */
export class SnapshotSections {
  readonly #sections: SnapshotSection[] = [];
  readonly #makerOf = new Map<number, SnapshotSection>();
  readonly #usersOf = new Map<number, SnapshotSection[]>();
  /** Deleted by the snapshot: they may live on where they are held, but no call can use them again. */
  readonly #deleted = new Set<number>();
  /** For each object, the first of the page's calls that changes it. */
  readonly #firstWrites = new Map<number, number>();
  readonly #cursor: StateCursor;
  #scanned = -1;

  constructor(capture: Capture, context: number) {
    const { tape } = capture;
    for (let position = 0; position < tape.snapshotLength; position++) {
      if (tape.contextAt(position) === context) this.#take(capture, position);
    }
    for (const section of this.#sections) {
      for (const id of section.mentions) {
        const users = this.#usersOf.get(id) ?? [];
        this.#usersOf.set(id, users);
        users.push(section);
      }
    }
    this.#cursor = new StateCursor(capture, ({ id }, call) => {
      if (call >= 0 && !this.#firstWrites.has(id)) this.#firstWrites.set(id, call);
    }).withoutUniforms();
  }

  isMadeBySnapshot(id: number): boolean {
    return this.#makerOf.has(id);
  }

  /**
   * In tape order, the sections that undo the calls up to `lastCall`, and any change to the objects in `also`. What the
   * calls did to a moot object needs no undoing.
   */
  undoing(lastCall: number, also: Iterable<number>, isMoot: (id: number) => boolean): SnapshotSection[] {
    if (lastCall > this.#scanned) this.#cursor.seek(lastCall);
    this.#scanned = Math.max(this.#scanned, lastCall);
    const again = new Set(this.#sections.filter(({ role }) => role === 'state'));
    const remake = (id: number): void => {
      const maker = this.#makerOf.get(id);
      if (maker) again.add(maker);
    };
    for (const [id, call] of this.#firstWrites) if (call <= lastCall && !isMoot(id)) remake(id);
    for (const id of also) remake(id);
    // The loop also visits the sections that it adds.
    for (const section of again) {
      for (const id of section.mentions) if (this.#deleted.has(id)) remake(id);
      for (const id of section.makes) for (const user of this.#usersOf.get(id) ?? []) again.add(user);
    }
    return this.#sections.filter((section) => again.has(section));
  }

  #take({ tape }: Capture, position: number): void {
    const { fn, args } = tape.recordAt(position);
    if (fn.coreName === '@section')
      this.#sections.push({
        role: argument<string>({ fn, args }, 'role'),
        positions: [],
        makes: [],
        mentions: new Set(),
      });
    const section = this.#sections.at(-1);
    if (!section) return;
    section.positions.push(position);
    const used = fn.family === 'delete' ? this.#deleted : section.mentions;
    for (const [n, value] of args.entries()) if (fn.params[n].kind === 'object') used.add(value as number);
    const made = tape.objectMadeAt(position);
    if (!made) return;
    section.makes.push(made);
    this.#makerOf.set(made, section);
  }
}
