import { errorCode, framebuffer, names, string, uint } from './kinds.ts';
import { mark, state, type Table } from './row.ts';

/** What a stream holds besides GL calls. docs/format.md says what each means. */
export const EVENTS = {
  '@context': mark({ context: uint }),
  '@create': state({ width: uint, height: uint }),
  '@resize': state({ width: uint, height: uint }),
  '@colorSpace': state({ colorSpace: string }),
  '@present': state(),
  '@picture': mark({ width: uint, height: uint, hash: string }),
  '@layerPicture': mark({ framebuffer, width: uint, height: uint, hash: string }),
  '@lost': state(),
  '@pushGroup': mark({ name: string }),
  '@popGroup': mark(),
  '@stack': mark({ stack: string }),
  '@section': mark({ role: string, object: uint }),
  '@pendingError': mark({ error: errorCode }),
  '@subject': mark({ names }),
  '@undrawn': mark({ names }),
} satisfies Table;
