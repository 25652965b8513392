// What `gltape record` runs in each document and worker, ahead of the page's scripts.
import { COMMAND_DOOR_KEY, type CommandDoor } from '../core/remote/realm-messages.ts';
import { installRecorder } from './install.ts';
import { createRealm } from './realm/realm.ts';

function createDoor(): CommandDoor {
  const answer = createRealm(installRecorder());
  const { FileReader } = globalThis;
  let file = new Blob();
  return {
    ask(request) {
      const { capture, ...report } = answer(request);
      if (!capture) return report;
      const { id, state } = capture;
      if (state.phase !== 'done') return { ...report, capture: { id, state } };
      file = state.file;
      return { ...report, capture: { id, state: { phase: 'done', file: file.size } } };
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
if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: createDoor() });
