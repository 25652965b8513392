import * as GL from '../../core/api/gl.ts';
import { type Limits, limitsOf } from '../../core/api/limits.ts';
import type { SettingCall } from '../../core/api/settings.ts';
import { RecentlyUsed } from '../../core/collections/recently-used.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { GlContext } from '../../gl/context/gl-context.ts';
import { UniformAlignment } from './uniform-alignment.ts';

export type GlCall = (...args: unknown[]) => unknown;

export function throwIfLost(gl: WebGL2RenderingContext | undefined): void {
  if (gl?.isContextLost())
    throw new Error(
      'The browser lost its WebGL context during the replay; the GPU may have hung or run out of memory.',
    );
}

/** A real context on a canvas of its own, made as the page's was. A WebGL 1 context has only its own functions. */
export class ReplayContext extends GlContext {
  readonly canvas: OffscreenCanvas;
  readonly gl: WebGL2RenderingContext;
  readonly webgl2: boolean;
  readonly entry: ContextEntry;
  /** This machine's. */
  readonly ownLimits: Limits;
  /** The lower of each: the page's machine's, or this one's. */
  readonly limits: Limits;
  override readonly keptPrograms = new RecentlyUsed<string, WebGLProgram>(64, (program) =>
    this.gl.deleteProgram(program),
  );
  /** The enabled extensions, by name in lower case. */
  readonly #extensions = new Map<string, object>();
  readonly #functions = new Map<string, GlCall>();
  readonly #alignment: UniformAlignment | undefined;

  constructor(entry: ContextEntry, width: number, height: number) {
    super();
    this.entry = entry;
    this.webgl2 = entry.api === 'webgl2';
    this.canvas = new OffscreenCanvas(width, height);
    // The capture says when the page's drawing buffer was emptied, so the browser must not choose for itself.
    const gl = this.canvas.getContext(entry.api as 'webgl2', { ...entry.attributes, preserveDrawingBuffer: true });
    if (!gl)
      throw new Error(
        `This browser can't make a WebGL ${this.webgl2 ? 2 : 1} context, so it can't replay the capture.`,
      );
    this.gl = gl;
    const own = limitsOf(gl, this.webgl2);
    const lower = Object.entries(entry.limits).map(([name, limit]) => [
      name,
      Math.min(limit, own[name as keyof Limits] ?? 0),
    ]);
    this.ownLimits = own;
    this.limits = Object.fromEntries(lower);
    const [there, here] = [entry.limits.uniformBufferAlignment, own.uniformBufferAlignment];
    this.#alignment = there && here && there !== here ? new UniformAlignment(gl, there, here) : undefined;
  }

  has(feature: string): boolean {
    return feature === this.entry.api || this.#extensions.has(feature.toLowerCase());
  }

  /** The extensions whose macros a page's shader sees. */
  get shaderExtensions(): string[] {
    return [...this.#extensions.keys()];
  }

  /** Says whether the browser has the extension. */
  enable(name: string): boolean {
    const extension = this.gl.getExtension(name);
    if (extension && !this.has(name)) this.#alignment?.coverDraws(extension);
    if (extension) this.#extensions.set(name.toLowerCase(), extension);
    return extension !== null;
  }

  /** A function of the context or of an enabled extension, bound to its owner. */
  find(name: string): GlCall | undefined {
    let found = this.#functions.get(name);
    if (!found) {
      const owner = [this.gl, ...this.#extensions.values()].find((candidate) => name in candidate);
      found = (owner as Record<string, GlCall> | undefined)?.[name].bind(owner);
      if (found) this.#functions.set(name, found);
    }
    return found;
  }

  /** Calls a WebGL 2 function, or its twin from an extension. Does nothing where neither exists. */
  call(name: string, ...args: unknown[]): unknown {
    for (const suffix of ['', 'OES', 'ANGLE', 'WEBGL', 'EXT']) {
      const found = this.find(name + suffix);
      if (found) return found(...args);
    }
    return undefined;
  }

  override isFeedbackRunning(): boolean {
    return this.#functions.has('beginTransformFeedback') && super.isFeedbackRunning();
  }

  link(program: WebGLProgram): void {
    this.gl.linkProgram(program);
  }

  run([name, ...args]: SettingCall): void {
    this.call(name, ...args);
  }

  renderer(): string {
    const { gl } = this;
    const names = gl.getExtension('WEBGL_debug_renderer_info');
    return String(gl.getParameter(names ? names.UNMASKED_RENDERER_WEBGL : GL.RENDERER));
  }

  /** Gives the context back at once: a worker may have only four, and would lose its oldest to make a fifth. */
  release(): void {
    this.gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
}
