import { argument } from '../../core/api/arguments.ts';
import { uploadsPixels } from '../../core/api/functions.ts';

// An upload that also makes the storage has to stay for that, but its data need not.

import { FUNCTIONS } from '../../core/api/functions.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';

const SIZED_BUFFER = FUNCTIONS.find(({ name, params }) => name === 'bufferData' && params[1].name === 'size');

/** The same call without its data. Undefined for a call that has no such form. */
export function blanked(record: TapeRecord): TapeRecord | undefined {
  const { fn, args } = record;
  const at = fn.params.findIndex(({ wire }) => wire === 'data');
  const data = args[at] as Data | null | undefined;
  if (!data) return undefined;
  if (fn.family === 'defineImage' && uploadsPixels(fn)) return { ...record, args: [...args.slice(0, at), null] };
  if (fn.name === 'bufferData' && SIZED_BUFFER)
    return {
      ...record,
      fn: SIZED_BUFFER,
      args: [argument(record, 'target'), data.byteLength, argument(record, 'usage')],
    };
  return undefined;
}
