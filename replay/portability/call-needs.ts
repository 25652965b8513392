import { argument } from '../../core/api/arguments.ts';
import type { GlFunction, ParamName } from '../../core/api/functions.ts';
import { hasParam, setsAttribute } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { LIMIT_NAMES } from '../../core/api/limits.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import { sizedArguments } from '../../core/format/sized-arguments.ts';
import { isCubeFace } from '../../core/state/rules/texture-images.ts';

export type Limit = keyof typeof LIMIT_NAMES;
type Needs = Partial<Record<Limit, number>>;

function imageNeeds(given: Record<ParamName, number>): Needs {
  const { target, level = 0, width = 0, height = 0, depth = 0 } = given;
  const side = Math.max(width, height) * 2 ** level;
  if (target === GL.TEXTURE_3D) return { volumeSize: Math.max(side, depth) };
  if (target === GL.TEXTURE_CUBE_MAP || isCubeFace(target)) return { cubeMapSize: side };
  return { textureSize: side, arrayLayers: depth };
}

const bindsRange = (fn: GlFunction): boolean => fn.family === 'bindBuffer' && hasParam(fn, 'index');

/** The limits that `needsOf` may name for a function's calls. */
export function limitsOn(fn: GlFunction): Limit[] {
  if (fn.family === 'defineImage' || fn.family === 'textureStorage')
    return ['textureSize', 'cubeMapSize', 'volumeSize', 'arrayLayers'];
  if (fn.family === 'renderbufferStorage') return ['renderbufferSize', 'samples'];
  if (setsAttribute(fn)) return ['vertexAttributes'];
  if (fn.coreName === 'activeTexture' || fn.coreName === 'bindSampler') return ['textureUnits'];
  if (fn.coreName === 'drawBuffers' || fn.family === 'drawBufferSetting') return ['drawBuffers'];
  if (fn.family === 'attach') return ['colorAttachments'];
  return bindsRange(fn) || fn.coreName === 'uniformBlockBinding' ? ['uniformBufferBindings', 'feedbackBindings'] : [];
}

/** How large each limit has to be for a call. */
export function needsOf(record: TapeRecord): Needs {
  const { fn } = record;
  const given = sizedArguments(record);
  if (fn.family === 'defineImage' || fn.family === 'textureStorage') return imageNeeds(given);
  if (fn.family === 'renderbufferStorage')
    return { renderbufferSize: Math.max(given.width, given.height), samples: given.samples };
  if (setsAttribute(fn)) return { vertexAttributes: given.index + 1 };
  if (fn.coreName === 'activeTexture') return { textureUnits: given.texture - GL.TEXTURE0 + 1 };
  if (fn.coreName === 'bindSampler') return { textureUnits: given.unit + 1 };
  if (fn.coreName === 'uniformBlockBinding') return { uniformBufferBindings: given.uniformBlockBinding + 1 };
  if (fn.family === 'drawBufferSetting') return { drawBuffers: (given.buf ?? given.index) + 1 };
  if (fn.coreName === 'drawBuffers')
    return { drawBuffers: (argument<Data | null>(record, 'buffers')?.byteLength ?? 0) / 4 };
  if (fn.family === 'attach') return { colorAttachments: given.attachment - GL.COLOR_ATTACHMENT0 + 1 };
  if (!bindsRange(fn)) return {};
  return { [given.target === GL.UNIFORM_BUFFER ? 'uniformBufferBindings' : 'feedbackBindings']: given.index + 1 };
}
