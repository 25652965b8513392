import type { FunctionName } from '../api/functions.ts';
import type { Family } from '../api/table/row.ts';
import type { TapeRecord } from '../format/records.ts';
import type { ContextState } from '../state/model/context-state.ts';
import type { StateCursor } from '../state/state-cursor.ts';
import type { Resource } from './resources.ts';

export interface Write {
  resource: Resource;
  /** It leaves nothing of what the resource, or its piece, held. Otherwise the result depends on that. */
  replaces: boolean;
  /** For a buffer's bytes, when it is not all of them. */
  range?: { offset: number; length: number };
}

/** What one call reads and writes, if GL takes it. */
export class Effect {
  readonly reads: Resource[] = [];
  readonly writes: Write[] = [];
  /**
   * The call writes nothing else, and what it writes depends on nothing else. Whether GL takes a draw, a copy or a
   * read may still depend on any binding or setting.
   */
  isExact = true;

  read(...resources: (Resource | undefined)[]): this {
    for (const resource of resources) if (resource) this.reads.push(resource);
    return this;
  }

  replace(resource: Resource | undefined, range?: Write['range']): this {
    if (resource) this.writes.push({ resource, replaces: true, range });
    return this;
  }

  change(resource: Resource | undefined, range?: Write['range']): this {
    if (resource) this.writes.push({ resource, replaces: false, range });
    return this;
  }
}

/** A call, and the state just before it. */
export interface CallInState extends TapeRecord {
  state: ContextState;
  cursor: StateCursor;
}

export type Describe = (effect: Effect, call: CallInState) => unknown;
export type Descriptions = { [Key in Family | FunctionName]?: Describe };
