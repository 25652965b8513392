// A page can take a canvas's picture and then draw over it, all in one task. The recording notes the picture first.

import { active, guarded } from '../recording/active.ts';
import { type Native, prototypeOf, replaceMethod } from '../tracking/natives.ts';
import { contextOf } from '../tracking/stamps.ts';

/** The functions whose first argument may be a canvas, by class. */
const TAKERS = {
  CanvasRenderingContext2D: ['drawImage', 'createPattern'],
  OffscreenCanvasRenderingContext2D: ['drawImage', 'createPattern'],
  WorkerGlobalScope: ['createImageBitmap'],
  BarcodeDetector: ['detect'],
};
/** A canvas's own. */
const GIVERS = { HTMLCanvasElement: ['toDataURL', 'toBlob'], OffscreenCanvas: ['convertToBlob'] };

/** Runs just before the page takes the picture of something that may be a WebGL canvas. */
export function notePictureOf(source: unknown): void {
  const context = contextOf(source);
  if (context) guarded(context, () => active.recording?.canvasOf(context)?.takePicture());
}

const taking =
  (sourceOf: (receiver: unknown, first: unknown) => unknown) =>
  (native: Native): Native =>
    ({
      hook(this: unknown, ...args: unknown[]): unknown {
        if (active.recording) notePictureOf(sourceOf(this, args[0]));
        return native.apply(this, args);
      },
    }).hook;

const takingArgument = taking((_, first) => first);
const takingReceiver = taking((receiver) => receiver);
/** To read the option in the usual way could run a getter of the page's twice. */
const takingOption = taking((_, options) => Object.getOwnPropertyDescriptor(Object(options), 'source')?.value);

function hookVideoFrame(scope: { VideoFrame?: typeof VideoFrame }): void {
  const { VideoFrame: native } = scope;
  if (!native) return;
  const hook: typeof VideoFrame = new Proxy(native, {
    construct(target, args, newTarget) {
      if (active.recording) notePictureOf(args[0]);
      return Reflect.construct(target, args, newTarget === hook ? target : newTarget);
    },
  });
  Object.defineProperty(native.prototype, 'constructor', { value: hook });
  Object.defineProperty(scope, 'VideoFrame', { value: hook });
}

/** An upload to a WebGL texture is noticed by its own hook, and `transferToImageBitmap` with what empties a canvas. */
export function hookTakenPictures(scope: object): void {
  const hookAll = (names: Record<string, string[]>, wrap: (native: Native) => Native): void => {
    for (const [owner, methods] of Object.entries(names)) {
      const prototype = prototypeOf(owner, scope);
      if (prototype) for (const method of methods) replaceMethod(prototype, method, wrap);
    }
  };
  hookAll(TAKERS, takingArgument);
  hookAll(GIVERS, takingReceiver);
  hookAll({ GPUQueue: ['copyExternalImageToTexture'] }, takingOption);
  // A window has its functions itself, among a thousand that are made only when they are first looked at.
  const own = Object.getOwnPropertyDescriptor(scope, 'createImageBitmap');
  if (own) replaceMethod(scope, 'createImageBitmap', takingArgument, own.value);
  hookVideoFrame(scope);
}
