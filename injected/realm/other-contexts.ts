// What a page draws with besides WebGL, which explains a capture that has nothing.

import type { OtherContext } from '../../control/realm-messages.ts';
import { type Native, prototypeOf, replaceMethod } from '../tracking/natives.ts';

export const otherContexts = new Set<OtherContext>();

function noting(
  prototype: object | undefined,
  name: string,
  kindOf: (first: unknown, result: unknown) => OtherContext | false,
): void {
  const wrap = (method: Native): Native =>
    ({
      hook(this: unknown, ...args: unknown[]): unknown {
        const result = method.apply(this, args);
        const kind = kindOf(args[0], result);
        if (kind) otherContexts.add(kind);
        return result;
      },
    }).hook;
  if (prototype) replaceMethod(prototype, name, wrap, Reflect.get(prototype, name));
}

export function watchOtherContexts(): void {
  if (globalThis.document?.querySelector('canvas') && window.top !== window) otherContexts.add('unseen');
  // With no adapter, a page never gets as far as its canvas.
  noting(prototypeOf('GPU', globalThis), 'requestAdapter', () => 'webgpu');
  for (const owner of ['HTMLCanvasElement', 'OffscreenCanvas']) {
    noting(prototypeOf(owner, globalThis), 'getContext', (kind, context) =>
      kind === '2d' || kind === 'webgpu'
        ? kind
        : !context && typeof kind === 'string' && kind.includes('webgl') && 'refused',
    );
  }
}
