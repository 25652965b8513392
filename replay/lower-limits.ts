import { enumName } from '../core/api/enum-names.ts';
import * as GL from '../core/api/gl.ts';
import { LIMIT_NAMES, limitsOf } from '../core/api/limits.ts';
import type { Limits } from '../core/format/manifest.ts';
import type { Data, Image, TapeRecord } from '../core/format/records.ts';
import { isCubeFace } from '../core/state/rules/texture-images.ts';
import { grouped } from '../core/views/numbers.ts';
import type { ReplayContext } from './replay-context.ts';

type Limit = keyof typeof LIMIT_NAMES;
type Needs = Partial<Record<Limit, number>>;

function imageNeeds(given: Record<string, number>, picture?: Image): Needs {
  const { target, level = 0, width = picture?.width ?? 0, height = picture?.height ?? 0, depth = 0 } = given;
  const side = Math.max(width, height) * 2 ** level;
  if (target === GL.TEXTURE_3D) return { volumeSize: Math.max(side, depth) };
  if (target === GL.TEXTURE_CUBE_MAP || isCubeFace(target)) return { cubeMapSize: side };
  return { textureSize: side, arrayLayers: depth };
}

/** How large each limit has to be for a call. */
function needsOf({ fn, args }: TapeRecord): Needs {
  const given = Object.fromEntries(fn.params.map(({ name }, n) => [name, args[n]])) as Record<string, number>;
  const name = fn.coreName;
  if (/^(tex|copyTex|compressedTex)(Image|Storage)/.test(name))
    return imageNeeds(given, fn.params.at(-1)?.kind === 'image' ? (args.at(-1) as Image) : undefined);
  if (name.startsWith('renderbufferStorage'))
    return { renderbufferSize: Math.max(given.width, given.height), samples: given.samples };
  if (/^(enableV|v)ertexAttrib/.test(name)) return { vertexAttributes: given.index + 1 };
  if (name === 'activeTexture') return { textureUnits: (args[0] as number) - GL.TEXTURE0 + 1 };
  if (name === 'drawBuffers') return { drawBuffers: ((args[0] as Data | null)?.byteLength ?? 0) / 4 };
  if (name.startsWith('framebuffer')) return { colorAttachments: given.attachment - GL.COLOR_ATTACHMENT0 + 1 };
  if (!/^bindBuffer(Base|Range)$/.test(name)) return {};
  return { [given.target === GL.UNIFORM_BUFFER ? 'uniformBufferBindings' : 'feedbackBindings']: given.index + 1 };
}

/** Finds the calls that the page's machine took and this one can't. */
export class LowerLimits {
  readonly #there: Limits;
  readonly #here: Limits;

  private constructor(there: Limits, here: Limits) {
    this.#there = there;
    this.#here = here;
  }

  /** Undefined when this machine can do all that the page's could. */
  static of({ gl, webgl2, entry }: ReplayContext): LowerLimits | undefined {
    const [there, here] = [entry.limits, limitsOf(gl, webgl2)];
    // WebGL 1 tells these only once its extension is on.
    if (!webgl2) Object.assign(here, { drawBuffers: there.drawBuffers, colorAttachments: there.colorAttachments });
    const isWorse = (limit: Limit): boolean =>
      limit === 'uniformBufferAlignment' ? here[limit] > there[limit] : here[limit] < there[limit];
    return (Object.keys(LIMIT_NAMES) as Limit[]).some(isWorse) ? new LowerLimits(there, here) : undefined;
  }

  /** Names the limit that a call passes, and makes the call ask for fewer samples where that helps. */
  fit(record: TapeRecord): string | undefined {
    const { fn, args } = record;
    const [there, here] = [this.#there, this.#here];
    const sentence = (limit: Limit, need: string): string =>
      `This machine's ${enumName(LIMIT_NAMES[limit])} is ${grouped(here[limit])}, and ${fn.name} ${need} (the page's machine had ${grouped(there[limit])}).`;
    if (fn.name === 'bindBufferRange' && args[0] === GL.UNIFORM_BUFFER) {
      const [aligned, alignedThere] = [here, there].map(
        (limits) => (args[3] as number) % limits.uniformBufferAlignment === 0,
      );
      if (alignedThere && !aligned) return sentence('uniformBufferAlignment', 'has offsets that are no multiple of it');
    }
    for (const [limit, need] of Object.entries(needsOf(record)) as [Limit, number][]) {
      if (!(need > here[limit] && need <= there[limit])) continue;
      if (limit === 'samples') args[1] = here.samples;
      return sentence(limit, `needs ${grouped(need)}`);
    }
    return undefined;
  }
}
