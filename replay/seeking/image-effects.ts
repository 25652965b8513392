import { fills } from '../../analysis/images/fills.ts';
import { paints, readsFramebuffer } from '../../core/api/functions.ts';
import { shaderTypeOf } from '../../core/api/shader-types.ts';
import { cached } from '../../core/collections/cached.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { drawTargetsOf, type ImageRef } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { Link } from '../../core/state/model/objects.ts';
import { isRecordingFeedback } from '../../core/state/rules/feedback.ts';
import { reaches } from '../../core/state/rules/paints.ts';
import { boundTexture } from '../../core/state/rules/textures.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import type { Effect, Lifetimes } from './lifetimes.ts';

/** The effects of one context's calls on its canvas and on the images that it renders to. */
export class ImageEffects {
  /** The objects with an image that may have been read before it had a cell. */
  readonly readEarly = new Set<number>();
  readonly #everRead = new Set<number>();
  readonly #lifetimes: Lifetimes;
  readonly #attributes: ContextEntry['attributes'];
  readonly #cursor: StateCursor;
  /** By object, where 0 is the canvas, and then by image. */
  readonly #cells = new Map<number, Map<string, number>>();
  readonly #samplers = new Map<Link, { name: string; size: number }[]>();

  constructor(lifetimes: Lifetimes, { attributes }: ContextEntry, cursor: StateCursor) {
    this.#lifetimes = lifetimes;
    this.#attributes = attributes;
    this.#cursor = cursor;
  }

  /** Undefined for a call that neither paints nor reads an image. It holds for a call that raised no error. */
  of(record: TapeRecord, state: ContextState): Effect | undefined {
    const { fn, args } = record;
    if (fn.name === '@present' || fn.name === '@resize') {
      const replaces = (['color', 'depth', 'stencil'] as const).map((aspect) => this.#cell({ object: 0, aspect }));
      return { replaces, stays: fn.name === '@resize' };
    }
    if (fn.name === 'generateMipmap')
      return { stays: true, readsAll: 'binding', reads: this.#cellsOf(boundTexture(state, args[0] as number)?.id) };
    if (paints(fn)) return this.#ofPaint(record, state);
    return readsFramebuffer(fn) ? { stays: true, readsAll: 'data', reads: this.#readImages(state) } : undefined;
  }

  #ofPaint(record: TapeRecord, state: ContextState): Effect {
    const { category } = record.fn;
    const targets = drawTargetsOf(state, record.context).filter(
      ({ image: { object, aspect = 'color' } }) => object !== 0 || aspect === 'color' || this.#attributes[aspect],
    );
    const isMultiview = [...state.drawFramebuffer.value.attachments.values()].some(({ value }) => value?.views);
    const [replaces, changes]: number[][] = [[], []];
    for (const target of targets) {
      const cell = this.#cell(target.image);
      if (!reaches(state, record.fn, record.args, target.image.aspect ?? 'color', target.drawBuffer)) continue;
      const isWhole = category !== 'draw' && !isMultiview && fills(this.#cursor, record, state, target);
      (isWhole ? replaces : changes).push(cell);
    }
    const reads = category === 'draw' ? this.#sampledImages(state) : category === 'copy' ? this.#readImages(state) : [];
    // A multiview paint goes to more layers than its targets name.
    if (isMultiview) reads.push(...targets.flatMap(({ image }) => this.#cellsOf(image.object)));
    const stays = isMultiview || isRecordingFeedback(state);
    return { replaces, changes, reads, stays, readsAll: category === 'draw' ? 'data' : 'binding' };
  }

  #cell({ object, level = 0, layer = 0, aspect }: Omit<ImageRef, 'context'>): number {
    const images = cached(this.#cells, object, () => new Map<string, number>());
    return cached(images, `${level} ${layer} ${aspect}`, () => {
      if (this.#everRead.has(object)) this.readEarly.add(object);
      return this.#lifetimes.newCell('image', object);
    });
  }

  #cellsOf(object: number | undefined): number[] {
    if (object === undefined) return [];
    this.#everRead.add(object);
    const images = this.#cells.get(object);
    return images ? [...images.values()] : [];
  }

  #readImages({ readFramebuffer: { value: from }, canvas }: ContextState): number[] {
    if (from === canvas) return this.#cellsOf(0);
    return [...from.attachments.values()].flatMap(({ value }) => this.#cellsOf(value?.object.id));
  }

  #sampledImages(state: ContextState): number[] {
    const link = state.program.value?.link;
    const report = link?.report;
    const units = !report?.linked
      ? state.units
      : cached(this.#samplers, link as Link, () =>
          report.uniforms.filter(({ type }) => shaderTypeOf(type).base === 'sampler'),
        ).flatMap(({ name, size }) =>
          Array.from({ length: size }, (_, n) => state.units[link?.uniforms.get(name)?.[n]?.value[0] ?? 0]),
        );
    return units.flatMap(({ textures }) => textures.flatMap(({ value }) => this.#cellsOf(value?.id)));
  }
}
