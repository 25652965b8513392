import { argument, objectArgument, setArgument } from '../../core/api/arguments.ts';
import { enumName } from '../../core/api/enum-names.ts';
import type { GlFunction } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { LIMIT_NAMES, type Limits } from '../../core/api/limits.ts';
import { cached } from '../../core/collections/cached.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { grouped } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { type Limit, limitsOn, needsOf } from './call-needs.ts';
import { changesNothing, isHarmless, isNamedIn, mayNeed, needs } from './extension-needs.ts';
import { type Machine, machineFor } from './machine.ts';

/** What a replay does with a call that the two machines take differently. */
export interface Fit {
  /** What this machine lacks for it. Absent when the replay comes to the same. */
  lack?: string;
  /** Something near it is done, so no later call is refused because of it. */
  isApproximate?: boolean;
  isLeftOut?: boolean;
  /** The page's machine refused it with this error, and this one would take it. */
  error?: number;
}

/** Past any other limit, it is `INVALID_VALUE`. */
const REFUSALS: Partial<Record<Limit, number>> = {
  textureUnits: GL.INVALID_ENUM,
  colorAttachments: GL.INVALID_ENUM,
  samples: GL.INVALID_OPERATION,
};

/** Engines go through every attribute and binding point to clear it. */
const resets = (record: TapeRecord): boolean =>
  record.fn.coreName === 'disableVertexAttribArray' ||
  argument(record, 'divisor') === 0 ||
  objectArgument(record) === 0;

export const missingExtension = (name: string, user: string): string =>
  `This machine lacks the extension ${printable(name)}, which ${user} needs.`;

/** How this machine differs from the one that a context was recorded on, and what that means for each call. */
export class Shortfall {
  readonly machine: Machine;
  /** The extensions that the page got, and that this machine lacks. */
  readonly missing: string[];
  readonly #there: Limits;
  readonly #enabled: string[];
  readonly #concerns = new Map<GlFunction, boolean>();

  constructor(entry: ContextEntry, enabled: string[]) {
    this.machine = machineFor(entry);
    this.missing = enabled.filter((name) => !this.machine.extensions.has(name.toLowerCase()));
    this.#there = entry.limits;
    this.#enabled = enabled;
  }

  /** Whether `fit` can have anything to say of a function's calls. */
  concerns(fn: GlFunction): boolean {
    return cached(
      this.#concerns,
      fn,
      () =>
        limitsOn(fn).some((limit) => this.#there[limit] !== this.machine.limits[limit]) ||
        (fn.coreName === 'lineWidth' && this.#there.lineWidth !== this.machine.limits.lineWidth) ||
        this.missing.some((name) => mayNeed(fn, name)),
    );
  }

  /** Makes the record ask for less where that helps. */
  fit(record: TapeRecord): Fit | undefined {
    if (!this.concerns(record.fn)) return undefined;
    if (record.fn.coreName === 'lineWidth') return this.#fitLineWidth(record);
    return this.#fitExtensions(record) ?? this.#fitLimits(record);
  }

  /** Why shaders that linked for the page may fail to here. */
  lackOfShaders(sources: string[]): string | undefined {
    const name = this.missing.find((each) => sources.some((source) => isNamedIn(source, each)));
    return name && `it needs the extension ${printable(name)}, which this machine lacks.`;
  }

  limitSentence(limit: Limit, user: string, need: number): string {
    const [here, there] = [this.machine.limits, this.#there].map((limits) => grouped(limits[limit]));
    return `This machine's ${enumName(LIMIT_NAMES[limit])} is ${here}, and ${user} needs ${grouped(need)} (the page's machine had ${there}).`;
  }

  #fitExtensions(record: TapeRecord): Fit | undefined {
    const { fn } = record;
    const name = this.missing.find((each) => mayNeed(fn, each) && needs(record, each, this.#enabled));
    // Plain draws stand in for an extension's.
    if (!name || fn.category === 'draw') return undefined;
    if (isHarmless(name) || changesNothing(record)) return { isLeftOut: true };
    if (fn.coreName === 'shaderSource') return { lack: missingExtension(name, 'a shader'), isApproximate: true };
    const isFiltering = argument(record, 'pname') === GL.TEXTURE_MAX_ANISOTROPY_EXT;
    return { lack: missingExtension(name, fn.name), isLeftOut: true, isApproximate: isFiltering };
  }

  /** GL takes any width, and draws the widest that it can. */
  #fitLineWidth(record: TapeRecord): Fit | undefined {
    const [there, here = 1] = [this.#there.lineWidth, this.machine.limits.lineWidth];
    if (there === undefined) return undefined;
    const width = Math.min(argument(record, 'width'), there);
    setArgument(record, 'width', width);
    const lack = `This machine's ALIASED_LINE_WIDTH_RANGE ends at ${here}, and the page's lines were ${width} wide.`;
    return width > here ? { lack, isApproximate: true } : undefined;
  }

  #fitLimits(record: TapeRecord): Fit | undefined {
    const [there, here] = [this.#there, this.machine.limits];
    const needed = Object.entries(needsOf(record)) as [Limit, number][];
    const refusing = needed.find(([limit, need]) => need > there[limit] && need <= here[limit]);
    if (refusing) return { error: REFUSALS[refusing[0]] ?? GL.INVALID_VALUE };
    const [limit, need = 0] = needed.find(([limit, need]) => need > here[limit] && need <= there[limit]) ?? [];
    if (!limit) return undefined;
    if (record.fn.coreName === 'activeTexture') {
      // Engines clear every unit, or upload through the last. Refused, the call would leave them on a unit in use.
      setArgument(record, 'texture', GL.TEXTURE0 + here.textureUnits - 1);
      return undefined;
    }
    if (resets(record)) return { isLeftOut: true };
    const lack = this.limitSentence(limit, record.fn.name, need);
    if (limit !== 'samples') return { lack, isLeftOut: true };
    setArgument(record, 'samples', here.samples);
    return { lack, isApproximate: true };
  }
}
