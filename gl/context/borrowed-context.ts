import * as GL from '../../core/api/gl.ts';
import { TEXTURE_BINDINGS } from '../../core/api/helper-shaders.ts';
import { initialValues, PIXEL_STORE, SETTINGS, type SettingGroup, settingCall } from '../../core/api/settings.ts';
import { isRecordingFeedback } from '../../core/state/rules/feedback.ts';
import type { Gl, LiveContext } from '../../injected/tracking/live-context.ts';
import { askSettings, settingsOf } from './settings.ts';

/** Contents that GL won't give. The message says why, and completes "its contents are missing: ". */
export class Unreadable extends Error {}

const PACKING = PIXEL_STORE.filter(({ lead: [pname] }) => pname >= GL.PACK_ROW_LENGTH && pname <= GL.PACK_ALIGNMENT);
const DRAWING = SETTINGS.filter((group) => !PIXEL_STORE.includes(group));

/** The page's context, lent to the recorder. Each part of its state is saved when first used, and put back at the end. */
export class Loan {
  readonly context: LiveContext;
  readonly gl: Gl;
  readonly webgl2: boolean;
  readonly #undo: (() => void)[] = [];
  readonly #taken = new Map<unknown, unknown>();

  private constructor(context: LiveContext) {
    this.context = context;
    this.gl = context.gl;
    this.webgl2 = context.state.webgl2;
  }

  static during<T>(context: LiveContext, work: (loan: Loan) => T): T {
    const loan = new Loan(context);
    try {
      return work(loan);
    } finally {
      for (const undo of loan.#undo.reverse()) undo();
    }
  }

  atEnd(undo: () => void): void {
    this.#undo.push(undo);
  }

  once<T>(key: unknown, make: () => T): T {
    if (!this.#taken.has(key)) this.#taken.set(key, make());
    return this.#taken.get(key) as T;
  }

  /** Sets these settings to their initial values. */
  resetSettings(groups: SettingGroup[]): void {
    const { context } = this;
    this.once(groups, () => {
      const available = settingsOf(context, groups);
      const restoring = available.flatMap((group) => askSettings(context, group));
      const reset = (): void => {
        for (const group of available) context.run(settingCall(group, initialValues(group)));
      };
      reset();
      this.atEnd(() => {
        reset();
        for (const call of restoring) context.run(call);
      });
    });
  }

  bindBuffer(target: number, pname: number, buffer: WebGLBuffer | null): void {
    this.#keep(pname, (bound) => this.gl.bindBuffer(target, bound));
    this.gl.bindBuffer(target, buffer);
  }

  bindRenderbuffer(renderbuffer: WebGLRenderbuffer): void {
    this.#keep(GL.RENDERBUFFER_BINDING, (bound) => this.gl.bindRenderbuffer(GL.RENDERBUFFER, bound));
    this.gl.bindRenderbuffer(GL.RENDERBUFFER, renderbuffer);
  }

  bindFramebuffer(framebuffer: WebGLFramebuffer | null, target: number = GL.FRAMEBUFFER): void {
    const { gl, webgl2 } = this;
    this.#keep(GL.FRAMEBUFFER_BINDING, (bound) =>
      gl.bindFramebuffer(webgl2 ? GL.DRAW_FRAMEBUFFER : GL.FRAMEBUFFER, bound),
    );
    if (webgl2) this.#keep(GL.READ_FRAMEBUFFER_BINDING, (bound) => gl.bindFramebuffer(GL.READ_FRAMEBUFFER, bound));
    gl.bindFramebuffer(webgl2 ? target : GL.FRAMEBUFFER, framebuffer);
  }

  /** Binds it on unit 0. */
  bindTexture(target: number, texture: WebGLTexture): void {
    const { gl } = this;
    this.#keep(GL.ACTIVE_TEXTURE, (unit) => gl.activeTexture(unit));
    gl.activeTexture(GL.TEXTURE0);
    this.#keep(TEXTURE_BINDINGS[target], (bound) => gl.bindTexture(target, bound));
    gl.bindTexture(target, texture);
  }

  /** Prepares for `readPixels` into a tightly packed array of four channels. */
  forReading(): void {
    this.resetSettings(PACKING);
    if (this.webgl2) this.bindBuffer(GL.PIXEL_PACK_BUFFER, GL.PIXEL_PACK_BUFFER_BINDING, null);
  }

  /** Prepares for making an empty image. */
  forAllocating(): void {
    if (this.webgl2) this.bindBuffer(GL.PIXEL_UNPACK_BUFFER, GL.PIXEL_UNPACK_BUFFER_BINDING, null);
  }

  /** Sets the page's transform feedback aside: its buffers can't be read while it is bound. */
  withoutFeedback(): void {
    const { gl } = this;
    if (!this.webgl2) return;
    this.once('feedback', () => {
      if (isRecordingFeedback(this.context.state)) {
        gl.pauseTransformFeedback();
        this.atEnd(() => gl.resumeTransformFeedback());
      }
      const scratch = gl.createTransformFeedback();
      this.atEnd(() => gl.deleteTransformFeedback(scratch));
      this.#keep(GL.TRANSFORM_FEEDBACK_BINDING, (bound) => gl.bindTransformFeedback(GL.TRANSFORM_FEEDBACK, bound));
      gl.bindTransformFeedback(GL.TRANSFORM_FEEDBACK, scratch);
    });
  }

  /** Prepares for blits and clears, with initial settings. */
  forBlitting(): void {
    this.resetSettings(DRAWING);
  }

  /** Prepares for draws that read no attribute, and that sample unit 0 texel by texel. */
  forDrawing(): void {
    const { gl } = this;
    const { state } = this.context;
    if (
      gl.getParameter(GL.CURRENT_PROGRAM) &&
      ((state.program.value?.deleted && !this.context.undeleted) || !this.#canUseAgain())
    ) {
      throw new Unreadable("reading them takes a draw, after which the page's program could not be put back in use");
    }
    if (
      [...state.queries].some(
        ([target, { value }]) =>
          value && target !== GL.TIME_ELAPSED_EXT && target !== GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
      )
    ) {
      throw new Unreadable("reading them takes a draw, which the page's running occlusion query would count");
    }
    this.once('drawing', () => {
      this.withoutFeedback();
      this.forBlitting();
      this.#keep(GL.CURRENT_PROGRAM, (program) => gl.useProgram(program));
      if (this.webgl2) this.#bindScratchInputs();
      else {
        // An enabled array with no buffer makes GL refuse any draw.
        state.vertexArray.value.attributes.forEach(({ enabled }, index) => {
          if (!enabled.value) return;
          gl.disableVertexAttribArray(index);
          this.atEnd(() => gl.enableVertexAttribArray(index));
        });
      }
    });
    gl.disable(GL.DITHER);
  }

  /** A program stays in use when its next link fails, but `useProgram` refuses it from then on. */
  #canUseAgain(): boolean {
    const { gl } = this;
    return this.once('program', () => gl.getProgramParameter(gl.getParameter(GL.CURRENT_PROGRAM), GL.LINK_STATUS));
  }

  #bindScratchInputs(): void {
    const { gl } = this;
    const vertexArray = gl.createVertexArray();
    const sampler = gl.createSampler();
    this.atEnd(() => {
      gl.deleteVertexArray(vertexArray);
      gl.deleteSampler(sampler);
    });
    this.#keep(GL.VERTEX_ARRAY_BINDING, (bound) => gl.bindVertexArray(bound));
    gl.bindVertexArray(vertexArray);
    this.#keep(GL.ACTIVE_TEXTURE, (unit) => gl.activeTexture(unit));
    gl.activeTexture(GL.TEXTURE0);
    this.#keep(GL.SAMPLER_BINDING, (bound) => gl.bindSampler(0, bound));
    for (const filter of [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER])
      gl.samplerParameteri(sampler, filter, GL.NEAREST);
    gl.bindSampler(0, sampler);
  }

  /** Saves a piece of state, unless it is saved already. */
  #keep(pname: number, restore: (value: never) => void): void {
    this.once(pname, () => {
      const value = this.gl.getParameter(pname) as never;
      this.atEnd(() => restore(value));
    });
  }
}
