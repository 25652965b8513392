import * as GL from '../../api/gl.ts';
import type { Limits } from '../../api/limits.ts';
import { SETTINGS, type SettingValue } from '../../api/settings.ts';
import type { ApiName } from '../../api/table/kinds.ts';
import { bufferRanges, createObject } from './create-object.ts';
import type {
  BufferObject,
  BufferRange,
  FeedbackObject,
  FramebufferObject,
  GlObject,
  ProgramObject,
  QueryObject,
  RenderbufferObject,
  SamplerObject,
  TextureObject,
  VertexArrayObject,
} from './objects.ts';
import { NEVER, type Slot, slot, slots } from './slot.ts';

/** The context's own buffer targets. ELEMENT_ARRAY_BUFFER belongs to the vertex array. WebGL 1 has the first alone. */
export const BUFFER_TARGETS = [
  GL.ARRAY_BUFFER,
  GL.COPY_READ_BUFFER,
  GL.COPY_WRITE_BUFFER,
  GL.PIXEL_PACK_BUFFER,
  GL.PIXEL_UNPACK_BUFFER,
  GL.TRANSFORM_FEEDBACK_BUFFER,
  GL.UNIFORM_BUFFER,
];
/** WebGL 1 has the first two. */
export const TEXTURE_TARGETS = [GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP, GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY];

export interface TextureUnit {
  /** In the order of `TEXTURE_TARGETS`. */
  textures: Slot<TextureObject | null>[];
  sampler: Slot<SamplerObject | null>;
}

export interface ConstantAttribute {
  type: 'float' | 'int' | 'uint';
  values: number[];
}

/** One context's state. The rules in `rules/` change it, the same ones for a live page and for a capture. */
export class ContextState {
  /** The index of the call being applied. */
  now = NEVER;
  /** Told of every change to an object or its contents. */
  onWrite: ((object: GlObject) => void) | undefined;

  readonly api: ApiName;
  readonly webgl2: boolean;
  readonly limits: Limits;
  /** The enabled extensions, by name in lower case. */
  readonly extensions = new Map<string, Slot<string>>();
  readonly size: Slot<{ width: number; height: number }>;

  /** In the order of `BUFFER_TARGETS`. */
  readonly buffers: Slot<BufferObject | null>[];
  /** The ARRAY_BUFFER that was deleted while bound. Chrome's GL keeps it bound for as long as a container holds it. */
  lingeringArrayBuffer: BufferObject | null = null;
  readonly uniformBuffers: BufferRange[];
  readonly defaultVertexArray: VertexArrayObject;
  readonly vertexArray: Slot<VertexArrayObject>;
  /** What an attribute reads while its array is disabled. It is no part of any vertex array. */
  readonly constants: Slot<ConstantAttribute>[];
  readonly activeUnit: Slot<number> = slot(0);
  readonly units: TextureUnit[];
  readonly canvas: FramebufferObject;
  readonly drawFramebuffer: Slot<FramebufferObject>;
  readonly readFramebuffer: Slot<FramebufferObject>;
  readonly renderbuffer: Slot<RenderbufferObject | null> = slot(null);
  readonly program: Slot<ProgramObject | null> = slot(null);
  readonly defaultFeedback: FeedbackObject;
  readonly feedback: Slot<FeedbackObject>;
  /** The active queries, by target. */
  readonly queries = new Map<number, Slot<QueryObject | null>>();
  /** The plain settings of `SETTINGS`, by `pname`. */
  readonly settings = new Map<number, Slot<SettingValue>>();
  /** Settings that were made for one draw buffer alone, by `pname` and then by draw buffer. */
  readonly drawBufferSettings = new Map<number, Map<number, Slot<SettingValue>>>();

  constructor(api: ApiName, limits: Limits, width: number, height: number) {
    this.api = api;
    this.webgl2 = api === 'webgl2';
    this.limits = limits;
    this.size = slot({ width, height });
    this.buffers = slots(this.webgl2 ? BUFFER_TARGETS.length : 1, null);
    this.uniformBuffers = bufferRanges(limits.uniformBufferBindings);
    this.defaultVertexArray = createObject(this, 'vertexArray', 0);
    this.vertexArray = slot(this.defaultVertexArray);
    this.constants = slots(limits.vertexAttributes, { type: 'float', values: [0, 0, 0, 1] });
    this.units = Array.from({ length: limits.textureUnits }, () => ({
      textures: slots(this.webgl2 ? 4 : 2, null),
      sampler: slot(null),
    }));
    this.canvas = createObject(this, 'framebuffer', 0);
    this.canvas.drawBuffers.value = [GL.BACK];
    this.canvas.readBuffer.value = GL.BACK;
    this.drawFramebuffer = slot(this.canvas);
    this.readFramebuffer = slot(this.canvas);
    this.defaultFeedback = createObject(this, 'transformFeedback', 0);
    this.feedback = slot(this.defaultFeedback);
    for (const [pname, initial] of SETTINGS.flatMap(({ values }) => values)) this.settings.set(pname, slot(initial));
    for (const pname of [GL.VIEWPORT, GL.SCISSOR_BOX]) this.settings.set(pname, slot([0, 0, width, height]));
  }

  /** Whether this is that API, or has that extension enabled. */
  has(feature: string): boolean {
    return feature === this.api || this.extensions.has(feature.toLowerCase());
  }

  /**
   * Whether GL lets a call use this object. Null, which unbinds, is usable. The commonest bindings test it themselves,
   * since code that sees every kind of object is slower.
   */
  canUse(object: GlObject | null): boolean {
    return object === null || (object.owner === this && !object.deleted);
  }

  /** Marks an object as deleted, and says whether that changed anything. */
  markDeleted<T extends GlObject>(object: T | null): object is T {
    if (object === null || !this.canUse(object)) return false;
    object.deleted = true;
    this.touch(object);
    return true;
  }

  touch(object: GlObject): void {
    object.writtenAt = this.now;
    this.onWrite?.(object);
  }

  setting(pname: number): SettingValue | undefined {
    return this.settings.get(pname)?.value;
  }
}

export const colorMaskOf = (state: ContextState, drawBuffer: number): { value: boolean[]; setAt: number } =>
  (state.drawBufferSettings.get(GL.COLOR_WRITEMASK)?.get(drawBuffer) ?? state.settings.get(GL.COLOR_WRITEMASK)) as {
    value: boolean[];
    setAt: number;
  };

/** What a context is able to do. */
export type Features = Pick<ContextState, 'webgl2' | 'has'>;
