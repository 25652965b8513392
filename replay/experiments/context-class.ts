import { argument } from '../../core/api/arguments.ts';
import * as GL from '../../core/api/gl.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { LiftedContext } from '../portability/lifted-context.ts';
import { ReplayContext } from '../portability/replay-context.ts';

function testsStencil({ tape }: Capture): boolean {
  for (let position = 0; position < tape.length; position++) {
    if (tape.functionAt(position).name === 'enable' && argument(tape.recordAt(position), 'cap') === GL.STENCIL_TEST)
      return true;
  }
  return false;
}

/**
 * The kind of context that experiments run on. Firefox can copy a canvas's depth only if the canvas has stencil too, so
 * there it gets one, unless that could change what the capture draws.
 */
export function experimentContextClass(capture: Capture, context: number): typeof ReplayContext {
  const { api, attributes } = capture.manifest.contexts[context] ?? {};
  const Context = api === 'webgl' ? LiftedContext : ReplayContext;
  const needsStencil = attributes?.depth && !attributes.stencil && navigator.userAgent.includes('Firefox/');
  if (!needsStencil || testsStencil(capture)) return Context;
  return class extends Context {
    constructor(entry: ContextEntry, width: number, height: number) {
      super({ ...entry, attributes: { ...entry.attributes, stencil: true } }, width, height);
    }
  };
}
