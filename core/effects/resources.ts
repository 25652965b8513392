import * as GL from '../api/gl.ts';
import { cached } from '../collections/cached.ts';
import type { ImageRef } from '../state/image-ref.ts';
import { TEXTURE_TARGETS } from '../state/model/context-state.ts';
import type { Aspect } from '../state/rules/paints.ts';

/** State of the context itself. The comment says what `index` is, or what the pieces are. */
export type ContextKind =
  /** That it exists, and its extensions. */
  | 'context'
  | 'canvasShape'
  /** A piece for each `pname`. */
  | 'setting'
  | 'pixelStore'
  /** By target. */
  | 'bufferBinding'
  | 'framebufferBinding'
  /** By binding point. */
  | 'uniformBufferBinding'
  /** See `textureBinding`. */
  | 'textureBinding'
  /** By unit. */
  | 'samplerBinding'
  /** By location. */
  | 'constant'
  | 'activeUnit'
  | 'vertexArrayBinding'
  | 'programBinding'
  | 'renderbufferBinding'
  /** The transform feedback objects, their buffers, and which is bound and running. */
  | 'feedback'
  | 'queries';

/** State within an object. */
export type PartKind =
  | 'creation'
  | 'deletion'
  /** What its first binding made of it. */
  | 'firstBinding'
  /** A call that reads a buffer's bytes need not name this too. */
  | 'bufferSize'
  /** A piece for each range that a call writes. */
  | 'bytes'
  /** The sizes and formats of its images. */
  | 'storage'
  /** See `texelsOf`. */
  | 'texels'
  | 'parameters'
  | 'elementBuffer'
  /** These three are by location. */
  | 'arraySwitch'
  | 'pointer'
  | 'divisor'
  /** With the draw buffers and the read buffer. */
  | 'attachments'
  | 'source'
  | 'compilation'
  | 'linkInputs'
  | 'link'
  | 'uniforms'
  | 'blockBindings'
  /** How much a transform feedback has written since it began. */
  | 'feedbackProgress';

export type ResourceKind = ContextKind | PartKind;

/** Something of one context that calls read and write. */
export interface Resource {
  kind: ResourceKind;
  /** 0 for the context, the canvas, and the default vertex array and transform feedback. */
  object: number;
  index: number;
  /** Left out, all of it. Pieces may overlap, but those of the same name are the same. */
  piece?: string | number;
}

export const ofContext = (kind: ContextKind, index = 0, piece?: string | number): Resource => ({
  kind,
  object: 0,
  index,
  piece,
});

/** Undefined where there is no object, as for an empty binding. */
export const ofObject = (
  kind: PartKind,
  object: { id: number } | null | undefined,
  piece?: string | number,
): Resource | undefined => (object ? { kind, object: object.id, index: 0, piece } : undefined);

export const ofLocation = (
  kind: 'arraySwitch' | 'pointer' | 'divisor',
  vertexArray: { id: number },
  location: number,
): Resource => ({ kind, object: vertexArray.id, index: location, piece: undefined });

export const textureBinding = (unit: number, target: number): Resource =>
  ofContext('textureBinding', unit * TEXTURE_TARGETS.length + TEXTURE_TARGETS.indexOf(target));

export const DRAW_FRAMEBUFFER = ofContext('framebufferBinding', GL.DRAW_FRAMEBUFFER);
export const READ_FRAMEBUFFER = ofContext('framebufferBinding', GL.READ_FRAMEBUFFER);

export const ASPECTS: Aspect[] = ['color', 'depth', 'stencil'];

/** One image is a piece of its object's texels. Each aspect of the canvas is a resource of its own. */
export const texelsOf = ({ object, level = 0, layer = 0, aspect = 'color' }: Omit<ImageRef, 'context'>): Resource =>
  object === 0
    ? { kind: 'texels', object, index: ASPECTS.indexOf(aspect), piece: undefined }
    : { kind: 'texels', object, index: 0, piece: `${level} ${layer} ${aspect}` };

/** The colours come first. */
export const CANVAS_TEXELS: Resource[] = ASPECTS.map((aspect) => texelsOf({ object: 0, aspect }));

/** A map by resource, in which all pieces of a resource share one entry. */
export class ResourceMap<Value> {
  readonly #byKind = new Map<ResourceKind, Map<number, Value>>();

  get(resource: Resource): Value | undefined {
    return this.#byKind.get(resource.kind)?.get(keyOf(resource));
  }

  has(resource: Resource): boolean {
    return this.#byKind.get(resource.kind)?.has(keyOf(resource)) ?? false;
  }

  set(resource: Resource, value: Value): void {
    cached(this.#byKind, resource.kind, () => new Map()).set(keyOf(resource), value);
  }

  delete(resource: Resource): void {
    this.#byKind.get(resource.kind)?.delete(keyOf(resource));
  }
}

/** A resource of an object has an index below 64: see the limits of a manifest. */
const keyOf = ({ object, index }: Resource): number => (object === 0 ? -index - 1 : object * 64 + index);
