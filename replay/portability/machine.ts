import { drawBufferLimitsOf, type Limits, limitsOf } from '../../core/api/limits.ts';
import type { ApiName } from '../../core/api/table/kinds.ts';
import { cached } from '../../core/collections/cached.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { ReplayContext } from './replay-context.ts';

/** What this browser gives a context of one API. */
export interface Machine {
  renderer: string;
  limits: Limits;
  /** In lower case. */
  extensions: Set<string>;
}

const known = new Map<ApiName, Machine>();

function askSpareContext(entry: ContextEntry): Machine {
  const spare = new ReplayContext(entry, 1, 1);
  const { gl, webgl2 } = spare;
  const hasDrawBuffers = !webgl2 && spare.enable('WEBGL_draw_buffers');
  const machine = {
    renderer: spare.renderer(),
    limits: { ...limitsOf(gl, webgl2), ...(hasDrawBuffers && drawBufferLimitsOf(gl)) },
    extensions: new Set(gl.getSupportedExtensions()?.map((name) => name.toLowerCase())),
  };
  spare.release();
  return machine;
}

export const machineFor = (entry: ContextEntry): Machine => cached(known, entry.api, () => askSpareContext(entry));
