// Spector.js's markers. An engine calls `spector.setMarker` if there is such a global, so one is there during a recording.

import { type Adapter, callWatch } from './adapter.ts';
import { nameFrom } from './scene-tree.ts';

export const MARKER_ENGINE = 'Spector.js';

/** The marker that the page has set. */
export const marker: { text: string | undefined } = { text: undefined };

/** A page that finds the global may take it for the whole of Spector.js. */
const OTHER_METHODS =
  'log displayUI spyCanvases spyCanvas captureCanvas captureContext captureNextFrame startCapture stopCapture pause play';

function standIn(): object {
  const nothing = (): void => {};
  const methods = `setMarker clearMarker ${OTHER_METHODS}`.split(' ').map((name) => [name, nothing]);
  const events = ['onCapture', 'onCaptureStarted', 'onError'].map((name) => [name, { add: nothing, remove: nothing }]);
  return Object.fromEntries([...methods, ...events]);
}

export const markerAdapter: Adapter = {
  engine: MARKER_ENGINE,
  version: undefined,
  isKnownVersion: true,
  gl: () => undefined,
  start({ follow, atEnd }) {
    // PlayCanvas ends each marker with " #".
    const setting = callWatch({ before: ({ args }) => (marker.text = nameFrom(args[0])?.replace(/ #$/, '')) });
    const clearing = callWatch({ before: () => (marker.text = undefined) });
    atEnd(() => (marker.text = undefined));
    const scope = globalThis as { spector?: object; SPECTOR?: { Spector?: { prototype: object } } };
    const library = scope.SPECTOR?.Spector?.prototype;
    if (!library && !('spector' in scope)) {
      const value = standIn();
      Object.defineProperty(scope, 'spector', { value, writable: true, configurable: true });
      atEnd(() => scope.spector === value && delete scope.spector);
    }
    for (const owner of [library, scope.spector]) {
      if (!owner || !('setMarker' in Object(owner) && 'clearMarker' in owner)) continue;
      follow(owner, 'setMarker', setting);
      follow(owner, 'clearMarker', clearing);
    }
    return () => undefined;
  },
};
