import type { ApiName } from '../../core/api/table/kinds.ts';
import { hearAnnouncements } from '../engines/announcements.ts';
import { active, guarded } from '../recording/active.ts';
import { LiveContext } from '../tracking/live-context.ts';
import { type Native, prototypeOf, replaceMethod, replaceSetter } from '../tracking/natives.ts';
import { learnRenderer } from '../tracking/renderer.ts';
import { contextOf, stampContext } from '../tracking/stamps.ts';
import { hookLayers } from './layers.ts';
import { around, hookPrototype } from './prototypes.ts';
import { hookTakenPictures } from './taken-pictures.ts';

const apis = new WeakMap<object, ApiName>();

function watchLoss(owner: object, first: LiveContext): void {
  const current = (): LiveContext => contextOf(owner) ?? first;
  const restored = (): void => {
    const lost = current();
    if (lost.gl.isContextLost()) return;
    const context = new LiveContext(owner, lost.state.api, lost);
    // WEBGL_lose_context's object outlives the loss.
    for (const extension of lost.owners) stampContext(extension, context);
    active.recording?.contextCreated(context);
  };
  // Capturing listeners run before the page's own, which start to use the restored context at once.
  const { canvas } = first.gl;
  canvas.addEventListener(
    'webglcontextlost',
    () => guarded(current(), () => active.recording?.contextLost(current())),
    true,
  );
  canvas.addEventListener('webglcontextrestored', (event) => event.isTrusted && guarded(current(), restored), true);
}

/** A child frame's contexts are left to its own recorder, once it has one. */
const noticingContexts =
  (scope: object) =>
  (native: Native): Native =>
    ({
      hook(this: unknown, ...args: unknown[]): unknown {
        const isOwn = scope === globalThis || !('gltape' in scope);
        const [kind, options] = args;
        if (isOwn && typeof kind === 'string' && kind.includes('webgl') && !contextOf(this))
          guarded(undefined, () => learnRenderer(options));
        const owner = native.apply(this, args) as object | null;
        const api = owner && !contextOf(owner) && apis.get(Object.getPrototypeOf(owner));
        if (api && isOwn) {
          guarded(undefined, () => {
            const context = new LiveContext(owner, api);
            watchLoss(owner, context);
            hearAnnouncements();
            active.recording?.contextCreated(context);
          });
        }
        return owner;
      },
    }).hook;

/** For what may resize or empty a canvas's drawing buffer. */
const resettingCanvas = around((context, proceed) => {
  guarded(context, () => active.recording?.canvasOf(context)?.takePicture());
  const result = proceed();
  guarded(context, () => active.recording?.canvasOf(context)?.checkReset());
  return result;
});

/** Hooks the context prototypes, and the parts of canvases that make contexts, or change or read their drawing buffers. */
export function hookContexts(scope: object = globalThis): void {
  for (const [name, api] of [
    ['WebGLRenderingContext', 'webgl'],
    ['WebGL2RenderingContext', 'webgl2'],
  ] as const) {
    const prototype = prototypeOf(name, scope);
    if (!prototype) continue;
    apis.set(prototype, api);
    hookPrototype(prototype);
    replaceSetter(prototype, 'drawingBufferColorSpace', resettingCanvas);
  }
  for (const prototype of [prototypeOf('HTMLCanvasElement', scope), prototypeOf('OffscreenCanvas', scope)]) {
    if (!prototype) continue;
    replaceMethod(prototype, 'getContext', noticingContexts(scope));
    replaceMethod(prototype, 'transferToImageBitmap', resettingCanvas);
    replaceSetter(prototype, 'width', resettingCanvas);
    replaceSetter(prototype, 'height', resettingCanvas);
  }
  hookTakenPictures(scope);
  hookLayers(scope);
}
