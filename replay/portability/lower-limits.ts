import { argument, setArgument } from '../../core/api/arguments.ts';
import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import type { Limits } from '../../core/api/limits.ts';
import { LIMIT_NAMES } from '../../core/api/limits.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { grouped } from '../../core/text/numbers.ts';
import { type Limit, needsOf } from './call-needs.ts';
import type { ReplayContext } from './replay-context.ts';

/** Finds the calls that the page's machine took and this one can't. */
export class LowerLimits {
  readonly #there: Limits;
  readonly #here: Limits;

  private constructor(there: Limits, here: Limits) {
    this.#there = there;
    this.#here = here;
  }

  /** Undefined when this machine can do all that the page's could. */
  static of({ webgl2, entry }: ReplayContext, limits: Limits): LowerLimits | undefined {
    const [there, here] = [entry.limits, { ...limits }];
    // WebGL 1 tells these only once its extension is on.
    if (!webgl2) Object.assign(here, { drawBuffers: there.drawBuffers, colorAttachments: there.colorAttachments });
    const isWorse = (limit: Limit): boolean =>
      limit === 'uniformBufferAlignment' ? here[limit] > there[limit] : here[limit] < there[limit];
    return (Object.keys(LIMIT_NAMES) as Limit[]).some(isWorse) ? new LowerLimits(there, here) : undefined;
  }

  /** Names the limit that a call passes, and makes the call ask for less where that helps. */
  fit(record: TapeRecord): string | undefined {
    const { fn } = record;
    const [there, here] = [this.#there, this.#here];
    const sentence = (limit: Limit, need: string): string =>
      `This machine's ${enumName(LIMIT_NAMES[limit])} is ${grouped(here[limit])}, and ${fn.name} ${need} (the page's machine had ${grouped(there[limit])}).`;
    if (fn.name === 'bindBufferRange' && argument(record, 'target') === GL.UNIFORM_BUFFER) {
      const [aligned, alignedThere] = [here, there].map(
        (limits) => argument(record, 'offset') % limits.uniformBufferAlignment === 0,
      );
      if (alignedThere && !aligned) return sentence('uniformBufferAlignment', 'has offsets that are no multiple of it');
    }
    for (const [limit, need] of Object.entries(needsOf(record)) as [Limit, number][]) {
      if (!(need > here[limit] && need <= there[limit])) continue;
      if (limit === 'samples') setArgument(record, 'samples', here.samples);
      // Engines clear every unit, or upload through the last. Refused, the call would leave them on a unit in use.
      if (limit === 'textureUnits') setArgument(record, 'texture', GL.TEXTURE0 + here.textureUnits - 1);
      return sentence(limit, `needs ${grouped(need)}`);
    }
    return undefined;
  }
}
