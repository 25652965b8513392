const LONGEST_STEM = 48;

const capitalized = (word: string): string => word.slice(0, 1).toUpperCase() + word.slice(1);

/** Gives out identifiers. Each has its kind in it, so none can be a keyword or a helper's name. */
export class Names {
  readonly #counts = new Map<string, number>();

  /** Such as `terrainBuffer` for a label, and `buffer3` without. */
  take(kind: string, label = ''): string {
    const [first = '', ...rest] = label.slice(0, LONGEST_STEM).match(/[\p{Lu}\p{Ll}\p{Lo}\d]+/gu) ?? [];
    const start = first === first.toUpperCase() ? first.toLowerCase() : first[0].toLowerCase() + first.slice(1);
    const stem = [start, ...rest.map(capitalized)].join('').replace(/^\d/, '_$&');
    const name = stem ? stem + capitalized(kind) : kind;
    const count = (this.#counts.get(name) ?? 0) + 1;
    this.#counts.set(name, count);
    return stem && count === 1 ? name : name + count;
  }
}
