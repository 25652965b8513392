// Chrome and Safari name their renderer only through an extension, and none may be enabled on the page's context.

import * as GL from '../../core/api/gl.ts';
import { cached } from '../../core/collections/cached.ts';
import type { Gl } from '../../gl/context/gl-context.ts';
import { bindOriginals, originalsOf } from './natives.ts';

const Canvas = globalThis.OffscreenCanvas;
/** It tells `RENDERER` all that it will tell. */
const IS_FIREFOX = !!globalThis.navigator?.userAgent.includes('Firefox/');
/** By power preference, which may choose between two GPUs. */
const names = new Map<string, string | undefined>();

function askSpareContext(powerPreference: string): string | undefined {
  const spare = originalsOf(Canvas.prototype).getContext.value.call(new Canvas(1, 1), 'webgl', {
    antialias: false,
    depth: false,
    powerPreference,
  });
  if (!spare) return undefined;
  const gl: Gl & WEBGL_lose_context = Object.create(null);
  bindOriginals(gl, spare);
  const name = gl.getExtension('WEBGL_debug_renderer_info') && gl.getParameter(GL.UNMASKED_RENDERER_WEBGL);
  bindOriginals(gl, gl.getExtension('WEBGL_lose_context') ?? spare);
  gl.loseContext?.();
  return name ?? undefined;
}

/**
 * Runs just before the page makes a context. A browser that is at its limit of contexts loses the oldest to make one
 * more, so this is the only time at which a spare one costs the page nothing: it borrows the place of the page's.
 */
export function learnRenderer(options: unknown): void {
  const asked = Object.getOwnPropertyDescriptor(Object(options), 'powerPreference')?.value;
  const preference = asked === 'high-performance' || asked === 'low-power' ? asked : 'default';
  if (Canvas && !IS_FIREFOX) cached(names, preference, () => askSpareContext(preference));
}

/** For a context that has just been made. */
export function rendererOf(gl: Gl, powerPreference: string): string | undefined {
  // A browser may not grant the preference.
  return IS_FIREFOX ? gl.getParameter(GL.RENDERER) : (names.get(powerPreference) ?? [...names.values()][0]);
}
