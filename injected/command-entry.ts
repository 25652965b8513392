// What a debugger runs ahead of the page's scripts: `gltape record` in each document and worker, the panel in workers.
import { COMMAND_DOOR_KEY, type CommandDoor, JOURNAL_BINDING } from '../core/remote/realm-messages.ts';
import { installRecorder } from './install.ts';
import { createRealm } from './realm/realm.ts';

function createDoor(sendPiece: (text: string) => void): CommandDoor {
  const answer = createRealm(installRecorder(), sendPiece);
  const { FileReader } = globalThis;
  let file = new Blob();
  return {
    ask(request) {
      const { capture, ...report } = answer(request);
      if (!capture) return report;
      const { state } = capture;
      if (state.phase !== 'done') return { ...report, capture: { ...capture, state } };
      file = state.file;
      return { ...report, capture: { ...capture, state: { phase: 'done', file: file.size } } };
    },
    read: (start, end) =>
      new Promise((resolve, reject) => {
        const reader = new FileReader();
        reader.onload = () => resolve(String(reader.result).split(',')[1]);
        reader.onerror = () => reject(reader.error);
        reader.readAsDataURL(file.slice(start, end));
      }),
  };
}

const key = Symbol.for(COMMAND_DOOR_KEY);
const binding = Reflect.get(globalThis, JOURNAL_BINDING) ?? (() => {});
Reflect.deleteProperty(globalThis, JOURNAL_BINDING);
if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: createDoor(binding) });
