import { COMMAND_DOOR_KEY } from './realm-messages.ts';

/** With its messages, these are all the ways in which a worker can come by a canvas or by what the recorder hooks. */
const TRIGGERS = [
  'OffscreenCanvas',
  'WebGLRenderingContext',
  'WebGL2RenderingContext',
  'requestAnimationFrame',
  'gltape',
];

/**
 * Wraps a script for a worker that waits for the debugger. Such a worker is only half made: it has no timers, and the
 * recorder would crash it. A breakpoint at its first statement is no way out, since DevTools jumps to any pause. So the
 * script runs when the worker first reaches for one of a few globals, gets a message, or is asked for a report.
 */
export function atWorkerStart(script: string): string {
  return `((run) => {
    const { defineProperty, getOwnPropertyDescriptor } = Object;
    const realm = globalThis;
    const undo = [];
    const start = () => {
      if (undo.length === 0 || !('setTimeout' in realm)) return;
      for (const step of undo.splice(0)) step();
      run();
    };
    for (const key of [...${JSON.stringify(TRIGGERS)}, Symbol.for('${COMMAND_DOOR_KEY}')]) {
      const original = getOwnPropertyDescriptor(realm, key);
      if (original?.configurable === false) continue;
      const get = () => (start(), undo.length === 0 ? realm[key] : undefined);
      defineProperty(realm, key, { get, set: (value) => (start(), (realm[key] = value)), configurable: true });
      undo.push(() => {
        if (getOwnPropertyDescriptor(realm, key)?.get !== get) return;
        if (original) defineProperty(realm, key, original);
        else delete realm[key];
      });
    }
    realm.addEventListener('message', start, { capture: true, once: true });
  })(() => {\n${script}\n});`;
}
