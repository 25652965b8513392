// What a debugger runs ahead of the page's scripts: `gltape record` in each document and worker, the panel in workers.

import { COMMAND_DOOR_KEY, type CommandDoor, JOURNAL_BINDING } from '../control/realm-messages.ts';
import { toBase64 } from '../core/text/base64.ts';
import { installRecorder } from './install.ts';
import { otherContexts, watchOtherContexts } from './realm/other-contexts.ts';
import { createRealm } from './realm/realm.ts';

function createDoor(sendPiece: (text: string) => void): CommandDoor {
  // Not a Blob: in its first seconds, Chrome can't read one of more than 500 MB.
  const answer = createRealm(installRecorder(), sendPiece, (bytes) => bytes);
  watchOtherContexts();
  let file = new Uint8Array();
  return {
    ask(request) {
      const { capture, ...report } = { ...answer(request), others: [...otherContexts] };
      if (!capture) return report;
      const { state } = capture;
      if (state.phase !== 'done') return { ...report, capture: { ...capture, state } };
      file = state.file;
      return { ...report, capture: { ...capture, state: { phase: 'done', file: file.length } } };
    },
    read: (start, end) => toBase64(file.subarray(start, end)),
  };
}

const key = Symbol.for(COMMAND_DOOR_KEY);
const binding = Reflect.get(globalThis, JOURNAL_BINDING) ?? (() => {});
Reflect.deleteProperty(globalThis, JOURNAL_BINDING);
if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: createDoor(binding) });
