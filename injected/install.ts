import { CONTROL_KEY, type RecorderControl } from '../control/recorder-control.ts';
import { recorderControl } from './control.ts';
import { findEngines } from './engines/announcements.ts';
import { hookContexts } from './hooks/contexts.ts';
import { hookWorkerFrames } from './hooks/worker-frames.ts';
import { pageApi } from './page-api.ts';
import { coverChildWindows } from './realm/child-windows.ts';

/** Hooks WebGL and defines `globalThis.gltape`. Where another copy has done so already, it gives that one. */
export function installRecorder(): RecorderControl {
  const key = Symbol.for(CONTROL_KEY);
  const installed: RecorderControl | undefined = Reflect.get(Object(globalThis.gltape), key);
  if (installed) return installed;
  hookContexts();
  hookWorkerFrames();
  coverChildWindows();
  findEngines();
  Object.defineProperty(globalThis, 'gltape', {
    value: Object.defineProperty(pageApi, key, { value: recorderControl }),
    configurable: true,
    writable: true,
  });
  return recorderControl;
}
