import { hookContexts } from '../hooks/contexts.ts';
import { guarded } from '../recording/active.ts';

const seen = new WeakSet<object>();

/** A frame of another origin gives no document, and this page can't draw in it either. */
function cover(child: Document | null): void {
  const scope = child?.defaultView;
  // A frame keeps its `Window` from one document to the next, but not its prototypes.
  if (!scope || Reflect.has(scope, 'gltape') || seen.has(scope.HTMLCanvasElement)) return;
  seen.add(scope.HTMLCanvasElement);
  hookContexts(scope);
}

/**
 * A page can draw in a frame that it has just appended, before any script could be injected there. The page's own
 * recorder takes the contexts that are made in such a frame, until the frame has a recorder itself.
 */
export function coverChildWindows(): void {
  const prototype = globalThis.HTMLIFrameElement?.prototype;
  if (!prototype) return;
  const documentOf = Object.getOwnPropertyDescriptor(prototype, 'contentDocument')?.get;
  for (const name of ['contentWindow', 'contentDocument']) {
    const native = Object.getOwnPropertyDescriptor(prototype, name)?.get;
    const { get } = {
      get(this: HTMLIFrameElement): unknown {
        const result = native?.call(this);
        guarded(undefined, () => cover(documentOf?.call(this)));
        return result;
      },
    };
    Object.defineProperty(prototype, name, { get: Object.defineProperty(get, 'name', { value: native?.name }) });
  }
}
