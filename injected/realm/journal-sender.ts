import type { JournalPiece } from '../../control/realm-messages.ts';
import type { CaptureRequest } from '../../control/recorder-control.ts';
import { join } from '../../core/format/bytes.ts';
import { toBase64 } from '../../core/text/base64.ts';

export type JournalSender = NonNullable<CaptureRequest['onJournal']>;

/** Well below the limits of an extension's message and of a debugger's. */
const PIECE_BYTES = 4 << 20;
const { stringify } = JSON;

function* inPieces(entry: Uint8Array[]): Generator<Uint8Array> {
  let gathered: Uint8Array[] = [];
  let room = PIECE_BYTES;
  for (let bytes of entry) {
    while (bytes.length > room) {
      yield join([...gathered, bytes.subarray(0, room)]);
      bytes = bytes.subarray(room);
      [gathered, room] = [[], PIECE_BYTES];
    }
    gathered.push(bytes);
    room -= bytes.length;
  }
  yield join(gathered);
}

/** Sends one capture's journal as numbered pieces of text. */
export function journalSender(
  sendPiece: (text: string) => void,
  origin: () => Pick<JournalPiece, 'order' | 'realm' | 'place'>,
): JournalSender {
  let index = 0;
  return (entry, frames) => {
    for (const bytes of inPieces(entry)) {
      sendPiece(stringify({ ...origin(), index: index++, frames, base64: toBase64(bytes) } satisfies JournalPiece));
    }
  };
}
