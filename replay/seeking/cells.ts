import { type GlFunction, paints } from '../../core/api/functions.ts';
import { cached } from '../../core/collections/cached.ts';
import type { Effect } from '../../core/effects/effect.ts';
import { type Resource, type ResourceKind, ResourceMap } from '../../core/effects/resources.ts';
import type { CellKind, CellUse, Lifetimes } from './lifetimes.ts';

/** A call that writes any other kind of resource always runs. */
const CELL_KINDS: { [Kind in ResourceKind]?: CellKind } = {
  setting: 'binding',
  pixelStore: 'binding',
  bufferBinding: 'binding',
  framebufferBinding: 'binding',
  uniformBufferBinding: 'binding',
  textureBinding: 'binding',
  samplerBinding: 'binding',
  constant: 'binding',
  activeUnit: 'binding',
  vertexArrayBinding: 'binding',
  programBinding: 'binding',
  renderbufferBinding: 'binding',
  elementBuffer: 'binding',
  arraySwitch: 'binding',
  pointer: 'binding',
  divisor: 'binding',
  uniforms: 'data',
  bufferSize: 'data',
  bytes: 'data',
  texels: 'image',
};

/** GL takes or refuses these by nothing but what their effects read. */
const SELF_CONTAINED: GlFunction['category'][] = ['bind', 'state', 'uniform', 'upload'];

interface ResourceCells {
  /** By piece, where undefined is the whole. */
  pieces: Map<Resource['piece'], number>;
  /** Those in use since the whole was last replaced. A streamed buffer may have had very many more. */
  current: Set<number>;
  wasRead: boolean;
}

/** Turns the effects of one context's calls into uses of cells: one cell for each piece that a call has written. */
export class Cells {
  /** The objects with an image that may have been read before it had a cell. */
  readonly readEarly = new Set<number>();
  readonly #lifetimes: Lifetimes;
  readonly #byResource = new ResourceMap<ResourceCells>();

  constructor(lifetimes: Lifetimes) {
    this.#lifetimes = lifetimes;
  }

  /** For a call that raised no error. */
  useBy(fn: GlFunction, { reads, writes, isExact }: Effect): CellUse {
    if (!isExact) return { stays: true, readsAll: 'image' };
    // An upload to a texture runs always, so that a step back can keep the texture as one that is built once.
    const paintsImages = paints(fn) || fn.category === 'event';
    const hasCell = (kind: ResourceKind): boolean => (kind === 'texels' ? paintsImages : kind in CELL_KINDS);
    const stays = writes.some(({ resource }) => !hasCell(resource.kind));
    const takesData = reads.some(({ kind }) => kind === 'bytes' || kind === 'uniforms');
    const readsAll = takesData ? 'data' : stays || !SELF_CONTAINED.includes(fn.category) ? 'binding' : undefined;
    const use: Required<Omit<CellUse, 'readsAll'>> & CellUse = {
      replaces: [],
      changes: [],
      reads: [],
      stays,
      readsAll,
    };
    for (const resource of reads) {
      const kind = CELL_KINDS[resource.kind];
      const isCovered = kind === 'binding' ? readsAll !== undefined : kind === 'data' && readsAll === 'data';
      if (kind && !isCovered) this.#read(resource, use.reads);
    }
    for (const { resource, replaces } of writes) {
      // What an image held matters to a call that stays only if that reads it.
      if (!hasCell(resource.kind) || (stays && !replaces && resource.kind === 'texels')) continue;
      this.#write(resource, replaces, replaces ? use.replaces : use.changes);
    }
    return use;
  }

  #cellsOf(resource: Resource): ResourceCells {
    return cached(this.#byResource, resource, () => ({
      pieces: new Map(),
      current: new Set<number>(),
      wasRead: false,
    }));
  }

  #read(resource: Resource, into: number[]): void {
    const cells = this.#cellsOf(resource);
    if (resource.piece === undefined) {
      cells.wasRead = true;
      for (const cell of cells.current) into.push(cell);
      return;
    }
    // Only paints write pieces of texels here, and their images don't overlap.
    into.push(this.#cell(resource, cells));
    const whole = cells.pieces.get(undefined);
    if (whole !== undefined) into.push(whole);
  }

  #write(resource: Resource, replaces: boolean, into: number[]): void {
    const cells = this.#cellsOf(resource);
    const cell = this.#cell(resource, cells);
    if (resource.piece !== undefined) return void into.push(cell);
    for (const each of cells.current) into.push(each);
    if (!replaces) cells.wasRead = true;
    else if (cells.current.size > 1) cells.current = new Set([cell]);
  }

  #cell({ kind, object, piece }: Resource, { pieces, current, wasRead }: ResourceCells): number {
    const cell = cached(pieces, piece, () => {
      if (kind === 'texels' && wasRead) this.readEarly.add(object);
      const holdsContents = kind === 'texels' || kind === 'bytes' || kind === 'bufferSize';
      return this.#lifetimes.newCell(CELL_KINDS[kind] as CellKind, holdsContents ? object : 0);
    });
    current.add(cell);
    return cell;
  }
}
