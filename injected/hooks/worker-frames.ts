import { active, guarded } from '../recording/active.ts';
import { type Native, replaceMethod } from '../tracking/natives.ts';

const thenTakePictures = (callback: Native): Native =>
  function (...args) {
    try {
      callback.apply(this, args);
    } finally {
      guarded(undefined, () => active.recording?.takePictures());
    }
  };

/** A worker shows and empties its canvases before it runs the microtasks of an animation frame's callbacks. */
export function hookWorkerFrames(): void {
  if ('document' in globalThis) return;
  replaceMethod(
    globalThis,
    'requestAnimationFrame',
    (native) =>
      ({
        hook(this: unknown, ...args: unknown[]): unknown {
          if (typeof args[0] === 'function') args[0] = thenTakePictures(args[0] as Native);
          return native.apply(this, args);
        },
      }).hook,
  );
}
