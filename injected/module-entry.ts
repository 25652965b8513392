// `gltape/recorder`: importing it installs the recorder.
import { installRecorder } from './install.ts';
import type { PageApi } from './page-api-type.ts';

export type { PageApi };

declare global {
  var gltape: PageApi;
}

const nothing = (): void => {};
const refuse = (): Promise<never> =>
  Promise.reject(new Error('There is no WebGL here, so gltape has nothing to record.'));

/** For an app's code that also runs on a server. An armed recorder that never saves can't end that process. */
const WITHOUT_WEBGL: PageApi = {
  start: nothing,
  stop: refuse,
  capture: refuse,
  arm: () => new Promise(nothing),
  label: nothing,
  attach: nothing,
  pushGroup: nothing,
  popGroup: nothing,
  endFrame: nothing,
};

if (typeof WebGLRenderingContext === 'function') installRecorder();
else globalThis.gltape ??= WITHOUT_WEBGL;

/** The same object as `globalThis.gltape`. Where the extension has defined that already, it is the extension's. */
const pageApi: PageApi = globalThis.gltape;

export { pageApi as gltape };
