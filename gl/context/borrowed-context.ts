import { bindingNameOf } from '../../core/api/bindings.ts';
import * as GL from '../../core/api/gl.ts';

import {
  groupOfCall,
  initialValues,
  PIXEL_STORE,
  type SettingCall,
  type SettingGroup,
  settingCall,
} from '../../core/api/settings.ts';
import { cached } from '../../core/collections/cached.ts';
import type { Gl, GlContext } from './gl-context.ts';
import { askSettings, settingsOf } from './settings.ts';

export const PACKING = PIXEL_STORE.filter(
  ({ lead: [pname] }) => pname >= GL.PACK_ROW_LENGTH && pname <= GL.PACK_ALIGNMENT,
);

type Kind = 'Buffer' | 'Framebuffer' | 'Renderbuffer' | 'Sampler' | 'Texture' | 'TransformFeedback' | 'VertexArray';

/** A context that gltape uses for a while. Each part of its state is saved when first changed through this. */
export class BorrowedContext<Context extends GlContext = GlContext> {
  readonly context: Context;
  readonly gl: Gl;
  readonly webgl2: boolean;
  readonly #undo: (() => void)[];
  readonly #done = new Map<unknown, unknown>();

  constructor(context: Context, undo: (() => void)[]) {
    this.context = context;
    this.gl = context.gl;
    this.webgl2 = context.webgl2;
    this.#undo = undo;
  }

  /** What is registered last is undone first. */
  atEnd(undo: () => void): void {
    this.#undo.push(undo);
  }

  once<T>(key: unknown, make: () => T): T {
    return cached(this.#done, key, make) as T;
  }

  /** Makes an object that is deleted at the end. */
  create(kind: Kind): object {
    const object = this.gl[`create${kind}`]();
    this.atEnd(() => this.gl[`delete${kind}`](object));
    return object;
  }

  /** After this, these settings may be changed directly. */
  saveSettings(
    groups: SettingGroup[],
    ask = (group: SettingGroup): SettingCall[] => askSettings(this.context, group),
  ): void {
    const { context } = this;
    // They go back in the table's order, since `polygonOffset` undoes a part of `polygonOffsetClampEXT`.
    const calls = settingsOf(context, groups).flatMap((group) =>
      this.#done.has(group) ? [] : this.once(group, () => ask(group)),
    );
    this.atEnd(() => {
      for (const call of calls) context.run(call);
    });
  }

  /** Saves them, and gives them their initial values, unless that was done for this list already. */
  resetSettings(groups: SettingGroup[]): void {
    this.once(groups, () => {
      this.saveSettings(groups);
      for (const group of settingsOf(this.context, groups)) this.context.run(settingCall(group, initialValues(group)));
    });
  }

  set(...call: SettingCall): void {
    this.saveSettings([groupOfCall(call)]);
    this.context.run(call);
  }

  /** Changes any other state that `getParameter` tells. What holds it, such as the bound vertex array, must not change after. */
  change<Value>(pname: number, set: (value: Value) => void, value: Value): void {
    this.once(pname, () => {
      const before = this.gl.getParameter(pname);
      this.atEnd(() => set(before));
    });
    set(value);
  }

  bindBuffer(target: number, buffer: WebGLBuffer | null): void {
    this.change(bindingNameOf(target, this.webgl2), (bound) => this.gl.bindBuffer(target, bound), buffer);
  }

  bindRenderbuffer(renderbuffer: WebGLRenderbuffer): void {
    this.change(GL.RENDERBUFFER_BINDING, (bound) => this.gl.bindRenderbuffer(GL.RENDERBUFFER, bound), renderbuffer);
  }

  /** WebGL 1 has one binding for all three targets. */
  bindFramebuffer(framebuffer: WebGLFramebuffer | null, target: number = GL.FRAMEBUFFER): void {
    const bind = (pname: number, to: number): void =>
      this.change(pname, (bound) => this.gl.bindFramebuffer(to, bound), framebuffer);
    if (!this.webgl2) bind(GL.FRAMEBUFFER_BINDING, GL.FRAMEBUFFER);
    if (this.webgl2 && target !== GL.READ_FRAMEBUFFER) bind(GL.DRAW_FRAMEBUFFER_BINDING, GL.DRAW_FRAMEBUFFER);
    if (this.webgl2 && target !== GL.DRAW_FRAMEBUFFER) bind(GL.READ_FRAMEBUFFER_BINDING, GL.READ_FRAMEBUFFER);
  }

  /** Leaves that unit active. */
  bindTexture(target: number, texture: WebGLTexture | null, unit = 0): void {
    this.#onUnit(unit, bindingNameOf(target, this.webgl2), (bound) => this.gl.bindTexture(target, bound), texture);
  }

  /** Binds it on unit 0. */
  bindSampler(sampler: WebGLSampler): void {
    this.#onUnit(0, GL.SAMPLER_BINDING, (bound) => this.gl.bindSampler(0, bound), sampler);
  }

  bindNewVertexArray(): void {
    this.change(GL.VERTEX_ARRAY_BINDING, (bound) => this.gl.bindVertexArray(bound), this.create('VertexArray'));
  }

  useProgram(program: WebGLProgram): void {
    this.change(GL.CURRENT_PROGRAM, (used) => this.gl.useProgram(used), program);
  }

  /** Prepares for `readPixels` of four channels, tightly packed, into an array or into that buffer. */
  forReading(buffer: WebGLBuffer | null = null): void {
    this.resetSettings(PACKING);
    if (this.webgl2) this.bindBuffer(GL.PIXEL_PACK_BUFFER, buffer);
  }

  /** Prepares for making an empty image. */
  forAllocating(): void {
    if (this.webgl2) this.bindBuffer(GL.PIXEL_UNPACK_BUFFER, null);
  }

  /** A running transform feedback would record a draw, and refuse another program. */
  pauseFeedback(): void {
    const { gl } = this;
    if (!this.context.isFeedbackRunning()) return;
    gl.pauseTransformFeedback();
    this.atEnd(() => gl.resumeTransformFeedback());
  }

  /** Binds a new transform feedback, since no buffer of the bound one can be used in any other way. */
  bindNewFeedback(): void {
    if (!this.webgl2) return;
    this.once('feedback', () => {
      this.pauseFeedback();
      const bind = (bound: WebGLTransformFeedback): void => this.gl.bindTransformFeedback(GL.TRANSFORM_FEEDBACK, bound);
      this.change(GL.TRANSFORM_FEEDBACK_BINDING, bind, this.create('TransformFeedback'));
    });
  }

  #onUnit(unit: number, pname: number, bind: (object: object | null) => void, object: object | null): void {
    const { gl } = this;
    this.change(GL.ACTIVE_TEXTURE, (active: number) => gl.activeTexture(active), GL.TEXTURE0 + unit);
    this.once(`${pname} of unit ${unit}`, () => {
      const before = gl.getParameter(pname);
      this.atEnd(() => {
        gl.activeTexture(GL.TEXTURE0 + unit);
        bind(before);
      });
    });
    bind(object);
  }
}

/** Runs `work`, and then puts back all that it changed, whether or not it throws. */
export function borrow<Context extends GlContext, T>(
  context: Context,
  work: (borrowed: BorrowedContext<Context>) => T,
): T {
  const undo: (() => void)[] = [];
  try {
    return work(new BorrowedContext(context, undo));
  } finally {
    for (const step of undo.reverse()) step();
  }
}
