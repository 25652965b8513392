/**
 * What one record reads and writes. State is divided into parts, such as "contents 12" or "settings", and a write may
 * name one piece of its part. Calls read whole parts.
 */
export class Effect {
  readonly reads: string[] = [];
  readonly writes: { part: string; piece: string; replaces: boolean }[] = [];

  read(...parts: string[]): this {
    this.reads.push(...parts);
    return this;
  }

  /** It leaves nothing of what the piece, or with `WHOLE` the part, held. */
  replace(part: string, piece: string | number = WHOLE): this {
    this.writes.push({ part, piece: String(piece), replaces: true });
    return this;
  }

  change(part: string, piece: string | number = WHOLE): this {
    this.writes.push({ part, piece: String(piece), replaces: false });
    return this;
  }
}

export const WHOLE = '*';
