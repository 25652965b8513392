import type { Capture } from '../../core/format/capture.ts';
import { printable } from '../../core/text/printable.ts';

/** What each engine's users call the thing to hand over. */
const HANDED_OVER = new Map([
  ['three.js', 'renderer'],
  ['Babylon.js', 'engine'],
  ['PixiJS', 'app'],
  ['PlayCanvas', 'app'],
  ['MapLibre', 'map'],
]);

/** For a page whose engine was seen but did not announce itself: the line that would give its draws their names. */
export function attachHint({ manifest }: Capture): { engine: string; line: string } | undefined {
  const engine = manifest.contexts.find((context) => context.engine?.attached === false)?.engine?.name;
  if (engine === undefined || !HANDED_OVER.has(engine)) return undefined;
  return { engine: printable(engine), line: `globalThis.gltape?.attach(${HANDED_OVER.get(engine)});` };
}
