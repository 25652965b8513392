import { checkFlight } from '../control/flight.ts';
import { attachEngine } from './engines/attach.ts';
import type { PageApi } from './page-api-type.ts';
import { noteEndFrame } from './presentation/activity.ts';
import { active, guarded } from './recording/active.ts';
import { CaptureRequest } from './recording/capture-request.ts';
import { contextOf, trackedOf } from './tracking/stamps.ts';

export function checkFrames(frames: number): number {
  if (Number.isSafeInteger(frames) && frames >= 1) return frames;
  throw new RangeError(`The number of frames must be a whole number of at least 1, and ${String(frames)} is not.`);
}

/** The recorder of the other document that a canvas is in, if that has its own. */
function recorderOfFrame(canvas: HTMLCanvasElement | OffscreenCanvas): PageApi | undefined {
  const view = (canvas as HTMLCanvasElement).ownerDocument?.defaultView;
  const recorder: PageApi | undefined =
    view && canvas instanceof view.HTMLCanvasElement ? Reflect.get(view, 'gltape') : undefined;
  return recorder === pageApi ? undefined : recorder;
}

/** The file of the last `start` or `arm`, until its `stop`. A fault or a condition may have ended its recording already. */
let started: Promise<Uint8Array<ArrayBuffer>> | null = null;

export const pageApi: PageApi = {
  start(options) {
    started = new CaptureRequest({
      frames: Number.POSITIVE_INFINITY,
      stacks: !!options?.stacks,
      usedOnly: !!options?.usedOnly,
      megabytes: options?.megabytes,
      includes: () => true,
    }).file;
  },

  async stop() {
    const file = CaptureRequest.current?.file ?? started;
    if (!file) throw new Error('gltape is not recording; call gltape.start() before gltape.stop().');
    started = null;
    CaptureRequest.current?.finish('the page called gltape.stop()');
    return file;
  },

  async capture(options) {
    const { frames = 1, canvas, stacks, usedOnly, megabytes } = options ?? {};
    if (canvas && !contextOf(canvas) && typeof canvas.getContext !== 'function') {
      throw new TypeError('The canvas option of gltape.capture() must be a canvas element or an OffscreenCanvas.');
    }
    const frame = canvas && !contextOf(canvas) && recorderOfFrame(canvas);
    if (frame) return new Uint8Array(await frame.capture(options));
    return new CaptureRequest({
      frames: checkFrames(frames),
      stacks: !!stacks,
      usedOnly: !!usedOnly,
      megabytes,
      includes: (context) => !canvas || contextOf(canvas) === context,
    }).file;
  },

  async arm(options) {
    const { stacks = false, ...flight } = checkFlight(options);
    started = new CaptureRequest({ frames: Number.POSITIVE_INFINITY, stacks, includes: () => true, flight }).file;
    return started;
  },

  label(object, name) {
    const target = typeof object === 'object' && object !== null ? (trackedOf(object) ?? contextOf(object)) : undefined;
    if (target) target.label = String(name);
  },

  attach(engineObject) {
    if (attachEngine(engineObject)) return;
    throw new TypeError(
      'gltape.attach() takes a three.js renderer, a Babylon.js engine or scene, a PixiJS or PlayCanvas application, or a MapLibre map.',
    );
  },

  pushGroup(name) {
    active.recording?.group('@pushGroup', String(name));
  },

  popGroup() {
    active.recording?.group('@popGroup');
  },

  endFrame() {
    noteEndFrame();
    guarded(undefined, () => CaptureRequest.current?.endFrame());
  },
};
