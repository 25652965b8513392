import * as GL from '../../core/api/gl.ts';
import type { LIMIT_NAMES } from '../../core/api/limits.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import { sizedArguments } from '../../core/format/sized-arguments.ts';
import { isCubeFace } from '../../core/state/rules/texture-images.ts';

export type Limit = keyof typeof LIMIT_NAMES;
type Needs = Partial<Record<Limit, number>>;

function imageNeeds(given: Record<string, number>): Needs {
  const { target, level = 0, width = 0, height = 0, depth = 0 } = given;
  const side = Math.max(width, height) * 2 ** level;
  if (target === GL.TEXTURE_3D) return { volumeSize: Math.max(side, depth) };
  if (target === GL.TEXTURE_CUBE_MAP || isCubeFace(target)) return { cubeMapSize: side };
  return { textureSize: side, arrayLayers: depth };
}

/** How large each limit has to be for a call. */
export function needsOf(record: TapeRecord): Needs {
  const { fn, args } = record;
  const given = sizedArguments(record);
  const name = fn.coreName;
  if (/^(tex|copyTex|compressedTex)(Image|Storage)/.test(name)) return imageNeeds(given);
  if (name.startsWith('renderbufferStorage'))
    return { renderbufferSize: Math.max(given.width, given.height), samples: given.samples };
  if (/^(enableV|v)ertexAttrib/.test(name)) return { vertexAttributes: given.index + 1 };
  if (name === 'activeTexture') return { textureUnits: (args[0] as number) - GL.TEXTURE0 + 1 };
  if (name === 'drawBuffers') return { drawBuffers: ((args[0] as Data | null)?.byteLength ?? 0) / 4 };
  if (name.startsWith('framebuffer')) return { colorAttachments: given.attachment - GL.COLOR_ATTACHMENT0 + 1 };
  if (!/^bindBuffer(Base|Range)$/.test(name)) return {};
  return { [given.target === GL.UNIFORM_BUFFER ? 'uniformBufferBindings' : 'feedbackBindings']: given.index + 1 };
}
