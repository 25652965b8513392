import { errorCode, string, uint } from './kinds.ts';
import { state, type Table } from './row.ts';

/** What a stream holds besides GL calls. docs/format.md says what each means. */
export const EVENTS = {
  '@context': state({ context: uint }),
  '@create': state({ width: uint, height: uint }),
  '@resize': state({ width: uint, height: uint }),
  '@colorSpace': state({ colorSpace: string }),
  '@present': state(),
  '@picture': state({ width: uint, height: uint, hash: string }),
  '@lost': state(),
  '@pushGroup': state({ name: string }),
  '@popGroup': state(),
  '@stack': state({ stack: string }),
  '@section': state({ role: string, object: uint }),
  '@pendingError': state({ error: errorCode }),
} satisfies Table;
