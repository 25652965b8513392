import { argument } from '../../core/api/arguments.ts';
import { bindingNameOf } from '../../core/api/bindings.ts';
import type { GlFunction, ParamName } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { Limits } from '../../core/api/limits.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import { sizedArguments } from '../../core/format/sized-arguments.ts';
import { imageBytes } from '../../core/state/object-bytes.ts';
import { bindingTargetOf, imageKey } from '../../core/state/rules/texture-images.ts';
import { type Limit, needsOf } from './call-needs.ts';
import type { ReplayContext } from './replay-context.ts';

const MOST_GIGABYTES = 4;
/** The browser itself refuses this much in one call, with the error that a page's author needs to see. */
const REFUSED_BYTES = 2 ** 31;
const allocates = ({ family, coreName }: GlFunction): boolean =>
  coreName === 'bufferData' ||
  family === 'renderbufferStorage' ||
  family === 'defineImage' ||
  family === 'textureStorage';

const bufferBytes = (record: TapeRecord): number =>
  argument<number | undefined>(record, 'size') ?? argument<Data | null>(record, 'srcData')?.byteLength ?? Number.NaN;

/** Those of this page or worker. One whose context has been given back holds nothing. */
const budgets = new Set<WeakRef<MemoryBudget>>();

/** A context would fit alone, and does not beside the others that are open. */
export class SharedMemoryError extends Error {}

/**
 * Keeps a replay from taking all of the machine's memory. A file of a few bytes can ask for any amount, and a browser
 * that draws in software gives it.
 */
export class MemoryBudget {
  readonly #context: ReplayContext;
  readonly #limits: Limits;
  /** The bytes of each object's images, by face and level. */
  readonly #held = new WeakMap<object, Map<number, number>>();
  #total = 0;

  constructor(context: ReplayContext, limits: Limits) {
    this.#context = context;
    this.#limits = limits;
    for (const each of budgets) if (!each.deref()?.isOpen) budgets.delete(each);
    budgets.add(new WeakRef(this));
  }

  get isOpen(): boolean {
    return !this.#context.gl.isContextLost();
  }

  /** Counts what a call is about to allocate, and throws if that is too much. */
  charge(record: TapeRecord): void {
    if (!allocates(record.fn)) return;
    const given = sizedArguments(record);
    const bytes = record.fn.coreName === 'bufferData' ? bufferBytes(record) : this.#imageBytes(record, given);
    const object = this.#boundTo(given.target);
    if (!object || !(bytes >= 0 && bytes < REFUSED_BYTES)) return;
    const parts = this.#held.get(object) ?? new Map<number, number>();
    const part = imageKey(given.target, given.level ?? 0);
    const total = this.#total + bytes - (parts.get(part) ?? 0);
    if (total > MOST_GIGABYTES * 2 ** 30)
      throw new Error(
        `The capture's buffers and textures need more than the ${MOST_GIGABYTES} GB that a replay may use.`,
      );
    if (total + this.#heldByOthers() > MOST_GIGABYTES * 2 ** 30)
      throw new SharedMemoryError(
        `This needs several contexts at once, whose buffers and textures together take more than the ${MOST_GIGABYTES} GB that a replay may use.`,
      );
    this.#held.set(object, parts.set(part, bytes));
    this.#total = total;
  }

  free(object: unknown): void {
    for (const bytes of this.#held.get(object as object)?.values() ?? []) this.#total -= bytes;
    this.#held.delete(object as object);
  }

  #heldByOthers(): number {
    let bytes = 0;
    for (const each of budgets) {
      const other = each.deref();
      if (other && other !== this && other.isOpen) bytes += other.#total;
    }
    return bytes;
  }

  #boundTo(target: number): object | null {
    const { gl, webgl2 } = this.#context;
    const binding = bindingNameOf(bindingTargetOf(target), webgl2);
    return binding ? gl.getParameter(binding) : null;
  }

  /** NaN for a size that GL refuses. */
  #imageBytes(record: TapeRecord, given: Record<ParamName, number>): number {
    const { target, internalformat, type, width, height, depth = 1, samples, levels = 1 } = given;
    const isPastLimit = Object.entries(needsOf(record)).some(([limit, need]) => need > this.#limits[limit as Limit]);
    if (isPastLimit || Math.min(width, height, depth) < 0) return Number.NaN;
    const faces = target === GL.TEXTURE_CUBE_MAP ? 6 : 1;
    return faces * (levels > 1 ? 4 / 3 : 1) * imageBytes({ internalformat, type, width, height, depth, samples });
  }
}
