import type { ObjectKind } from '../../api/table/kinds.ts';
import type { Data } from '../../format/records.ts';
import type { ContextState } from './context-state.ts';
import type { LinkReport } from './link-report.ts';
import type { Slot } from './slot.ts';

interface Base<Kind extends ObjectKind> {
  kind: Kind;
  id: number;
  /** Null for an object that no recorded context made. */
  owner: ContextState | null;
  /** The page has deleted it. It lives on while something still holds it. */
  deleted: boolean;
  createdAt: number;
  /** The last call that wrote to the object or its contents. */
  writtenAt: number;
}

export interface BufferObject extends Base<'buffer'> {
  /** Fixed by the first binding. */
  holds: 'nothing' | 'indices' | 'data';
  byteLength: number;
  usage: number;
  /** The array type of the last `bufferData` or `bufferSubData`. */
  uploadedAs: Data['type'] | 'Array' | null;
  /** The last `bufferData`. */
  allocatedAt: number;
  /** How many attribute pointers, element bindings and feedback bindings refer to it. */
  holders: number;
}

export interface AttributePointer {
  buffer: BufferObject | null;
  size: number;
  type: number;
  normalized: boolean;
  integer: boolean;
  /** As the page gave it: 0 means tightly packed. */
  stride: number;
  offset: number;
  setAt: number;
}

export interface VertexAttribute {
  enabled: Slot<boolean>;
  pointer: AttributePointer;
  divisor: Slot<number>;
}

/** The default vertex array has the id 0. */
export interface VertexArrayObject extends Base<'vertexArray'> {
  everBound: boolean;
  elementBuffer: Slot<BufferObject | null>;
  attributes: VertexAttribute[];
}

export interface TextureImage {
  /** The texture's target, or a cube map's face. */
  target: number;
  level: number;
  width: number;
  height: number;
  depth: number;
  internalformat: number;
  /** The upload's type, which tells the size of an unsized format. */
  type: number;
  setAt: number;
}

export interface TextureObject extends Base<'texture'> {
  /** 0 until the first binding. */
  target: number;
  /** The levels of `texStorage`, or 0 for a texture whose images can be replaced. */
  immutableLevels: number;
  /** By `imageKey`. */
  images: Map<number, TextureImage>;
  /** The parameters that have been set, by `pname`. */
  parameters: Map<number, Slot<number>>;
}

export interface SamplerObject extends Base<'sampler'> {
  parameters: Map<number, Slot<number>>;
}

export interface RenderbufferObject extends Base<'renderbuffer'> {
  everBound: boolean;
  storage: Slot<{ internalformat: number; width: number; height: number; samples: number } | null>;
}

export interface Attachment {
  object: TextureObject | RenderbufferObject;
  /** RENDERBUFFER, a texture's target, or a cube map's face. */
  target: number;
  level: number;
  layer: number;
  /** More than 0 for a multiview attachment. */
  views: number;
}

/** The canvas's framebuffer has the id 0, and no attachments. */
export interface FramebufferObject extends Base<'framebuffer'> {
  everBound: boolean;
  /** By attachment point. In WebGL 2, DEPTH_STENCIL_ATTACHMENT is entered as depth and as stencil. */
  attachments: Map<number, Slot<Attachment | null>>;
  drawBuffers: Slot<number[]>;
  readBuffer: Slot<number>;
}

export interface ShaderObject extends Base<'shader'> {
  type: number;
  source: Slot<string>;
  /** The source as of the last `compileShader`. */
  compiled: Slot<string | null>;
  /** How many programs it is attached to. */
  holders: number;
}

export interface FeedbackVaryings {
  names: string[];
  bufferMode: number;
}

/** What went into a `linkProgram`, and the state that lasts until the next one. */
export interface Link {
  at: number;
  shaders: { shader: ShaderObject; source: string | null }[];
  attributeBindings: Map<string, number>;
  varyings: FeedbackVaryings | null;
  /** Undefined while no capture runs: asking would make the page wait for the link. */
  report: LinkReport | undefined;
  /** By the report's name, then by array element. Elements that were never set are holes, and hold zeros. */
  uniforms: Map<string, (Slot<number[]> | undefined)[]>;
  /** By block index. */
  blockBindings: Slot<number>[];
}

export interface ProgramObject extends Base<'program'> {
  shaders: ShaderObject[];
  /** These two take effect at the next link. */
  attributeBindings: Map<string, Slot<number>>;
  varyings: Slot<FeedbackVaryings | null>;
  link: Link | null;
}

export interface LocationObject extends Base<'uniformLocation'> {
  program: ProgramObject | null;
  /** It is valid only while this is the program's link. */
  link: Link | null;
  name: string;
}

export interface BufferRange {
  buffer: BufferObject | null;
  offset: number;
  /** 0 for the whole buffer. */
  size: number;
  setAt: number;
}

/** The default transform feedback has the id 0. */
export interface FeedbackObject extends Base<'transformFeedback'> {
  everBound: boolean;
  buffers: BufferRange[];
  active: Slot<{ mode: number; program: ProgramObject } | null>;
  paused: Slot<boolean>;
}

export interface QueryObject extends Base<'query'> {
  /** 0 until the first use. */
  target: number;
}

export type SyncObject = Base<'sync'>;

export type GlObject =
  | BufferObject
  | VertexArrayObject
  | TextureObject
  | SamplerObject
  | RenderbufferObject
  | FramebufferObject
  | ShaderObject
  | ProgramObject
  | LocationObject
  | FeedbackObject
  | QueryObject
  | SyncObject;

export type ObjectOf<Kind extends ObjectKind> = Extract<GlObject, { kind: Kind }>;

/** What the rules need to know of an image, video or canvas argument. */
export interface ImageShape {
  source: string;
  width: number;
  height: number;
}
