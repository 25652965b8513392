// The user's word that a page is where it should be recorded.
import { tell } from '../output/terminal.ts';
import type { TargetSession } from './sessions.ts';

const KEY = 'F9';
/** A world of its own keeps the listener and the binding from the page's scripts. */
const WORLD = 'gltape cue';
const BINDING = 'gltapeCue';
const LISTENER = `addEventListener('keydown', ({ key, isTrusted }) => isTrusted && key === '${KEY}' && ${BINDING}(''), true);`;

/** Waits for a key in the page, or for Enter in the terminal. `ended` rejects if the page goes. */
export async function awaitCue(session: TargetSession, ended: Promise<never>): Promise<void> {
  const keyboard = process.stdin.isTTY ? process.stdin : undefined;
  let onCue = (): void => {};
  const cue = new Promise<void>((resolve) => {
    onCue = resolve;
  });
  session.on('Runtime.bindingCalled', ({ name }) => name === BINDING && onCue());
  await session.send('Runtime.addBinding', { name: BINDING, executionContextName: WORLD });
  await session.send('Page.addScriptToEvaluateOnNewDocument', {
    source: LISTENER,
    worldName: WORLD,
    runImmediately: true,
  });
  keyboard?.once('data', onCue);
  tell(`Get to what you want to record, then press ${KEY} in the page${keyboard ? ', or Enter here' : ''}.`);
  try {
    await Promise.race([cue, ended]);
  } finally {
    keyboard?.off('data', onCue).pause();
  }
}
