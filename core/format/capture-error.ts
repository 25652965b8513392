import { LIMITS } from './limits.ts';

/** A file that can't be opened. The message is one sentence for the user. */
export class CaptureError extends Error {
  override name = 'CaptureError';
}

export const damaged = (detail: string): CaptureError => new CaptureError(`This capture is damaged: ${detail}.`);

export const cutOff = (): CaptureError =>
  new CaptureError('This file is truncated: its end is missing, as after a download or copy that was cut off.');

/** A name from within a file, fit for a message. */
export const quoted = (name: string): string =>
  /^[\w./-]{1,60}$/.test(name) ? name : JSON.stringify(name.slice(0, 60));

const EXCESSES: Record<keyof typeof LIMITS, string> = {
  fileBytes: 'the file is larger than 2 GB',
  unpackedBytes: 'it unpacks to more than 8 GB',
  entryBytes: 'one of its entries unpacks to more than 2 GB',
  streamBytes: 'its calls take more than 1 GB',
  stringBytes: 'its text takes more than 500 MB',
  manifestBytes: 'its manifest takes more than 128 MB',
  jsonParts: 'its manifest or one of its values has more than 5 million objects, lists and strings',
  jsonItems: 'one of its JSON texts has more than 25 million items',
  entries: 'it has more than 65,535 entries',
  calls: 'it has more than 20 million calls',
  records: 'it has more than 60 million calls and events',
  payloads: 'it has more than 20 million payloads',
  objects: 'it makes more than a million objects',
  locations: 'it asks for more than 10 million uniform locations',
  contexts: 'it has more than 4,096 contexts',
  valueDepth: 'one of its values is nested more than 16 deep',
  wrappings: 'it is packed in more than 4 archives, one inside the other',
};

export function checkLimit(name: keyof typeof LIMITS, amount: number): void {
  if (amount > LIMITS[name]) throw new CaptureError(`This capture is past gltape's limits: ${EXCESSES[name]}.`);
}
