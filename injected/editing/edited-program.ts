// A program of the page's that is linked anew from other sources. All of that goes through the hooks, as if the page did
// it, so a capture made at any time has it.

import type { GlFunction } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { shaderTypeOf, uniformSetterOf } from '../../core/api/shader-types.ts';
import { cached } from '../../core/collections/cached.ts';
import { elementName, type LinkReport } from '../../core/state/model/link-report.ts';
import type { Link, LocationObject, ProgramObject } from '../../core/state/model/objects.ts';
import type { Gl } from '../../gl/context/gl-context.ts';
import { reportLink } from '../tracking/link-report.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { trackedFor } from '../tracking/tracked.ts';

export interface StageSource {
  type: number;
  source: string;
}

type Answer = { result: unknown } | undefined;
type Callable = Record<string, (...args: unknown[]) => unknown>;

/** The names of an array's elements, or else the one name. */
const elementsOf = ({ name, size }: LinkReport['uniforms'][number]): string[] =>
  Array.from({ length: size }, (_, element) => elementName(name, element));

export const sourcesOf = ({ shaders }: Link): StageSource[] =>
  shaders.map(({ shader, source }) => ({ type: shader.type, source: source ?? '' }));

function compile(gl: Gl, { type, source }: StageSource): WebGLShader {
  const shader = gl.createShader(type) as WebGLShader;
  gl.shaderSource(shader, source);
  gl.compileShader(shader);
  return shader;
}

export class EditedProgram {
  /** As the page linked it. */
  readonly sources: StageSource[];
  readonly #context: LiveContext;
  readonly #program: ProgramObject;
  readonly #handle: WebGLProgram;
  /** The page's context, with its hooks. */
  readonly #gl: Gl;
  readonly #attributes: LinkReport['attributes'];
  /** The page's locations may be from any of these. */
  readonly #links = new Set<Link | null>();
  /** In the order of the indices that the page knows. */
  readonly #blockNames: string[];
  readonly #bindings = new Map<string, number>();
  /** By element. It outlasts a link in which the uniform is not active. */
  readonly #values = new Map<string, { type: number; values: number[] }>();
  /** What the page has set meanwhile, of those that are not active. */
  readonly #missed = new Map<string, { name: string; args: unknown[] }>();
  #locations = new Map<string, WebGLUniformLocation | null>();

  constructor(context: LiveContext, program: ProgramObject, report: LinkReport) {
    this.#context = context;
    this.#program = program;
    this.#handle = trackedFor(program).handle;
    [this.#gl] = context.owners as Set<Gl>;
    this.sources = sourcesOf(program.link as Link);
    this.#attributes = report.attributes.filter(({ location }) => location >= 0);
    this.#blockNames = report.blocks.map(({ name }) => name);
    this.#links.add(program.link);
  }

  /** False once the page has linked it again itself. */
  get isCurrent(): boolean {
    return this.#links.has(this.#program.link);
  }

  /** Links a program of its own from some sources, and says why they can't take this one's place. */
  obstacleTo(sources: StageSource[]): string | undefined {
    const { gl } = this.#context;
    const { varyings } = this.#program.link as Link;
    const trial = gl.createProgram();
    const shaders = sources.map((source) => compile(gl, source));
    try {
      const broken = shaders.find((shader) => !gl.getShaderParameter(shader, GL.COMPILE_STATUS));
      if (broken) return `It does not compile: ${gl.getShaderInfoLog(broken)}`;
      for (const shader of shaders) gl.attachShader(trial, shader);
      this.#bindAttributes(gl, trial);
      if (varyings) gl.transformFeedbackVaryings(trial, varyings.names, varyings.bufferMode);
      gl.linkProgram(trial);
      return gl.getProgramParameter(trial, GL.LINK_STATUS)
        ? this.#misfitOf(trial)
        : `It does not link: ${gl.getProgramInfoLog(trial)}`;
    } finally {
      for (const shader of shaders) gl.deleteShader(shader);
      gl.deleteProgram(trial);
    }
  }

  /** The page goes on feeding it as it did. */
  #misfitOf(trial: WebGLProgram): string | undefined {
    const { gl } = this.#context;
    const moved = this.#attributes.find(
      ({ name, location }) => ![location, -1].includes(gl.getAttribLocation(trial, name)),
    );
    if (moved) return `It moves the input ${moved.name} to another location.`;
    const { uniforms, blocks } = this.#report();
    for (let n = 0; n < gl.getProgramParameter(trial, GL.ACTIVE_UNIFORMS); n++) {
      const { name, type } = gl.getActiveUniform(trial, n) as WebGLActiveInfo;
      const known = uniforms.find((uniform) => uniform.name === name) ?? this.#values.get(name);
      if (known && known.type !== type) return `It changes the type of the uniform ${name}.`;
    }
    const grown = blocks.find(({ name, byteLength }) => {
      const index = gl.getUniformBlockIndex(trial, name);
      return (
        index !== GL.INVALID_INDEX &&
        gl.getActiveUniformBlockParameter(trial, index, GL.UNIFORM_BLOCK_DATA_SIZE) > byteLength
      );
    });
    return grown && `It makes the block ${grown.name} larger than the page fills it.`;
  }

  relink(sources: StageSource[]): void {
    const [gl, handle] = [this.#gl, this.#handle];
    const inUse = this.#context.gl.getParameter(GL.CURRENT_PROGRAM);
    this.#saveValues();
    const attached = this.#program.shaders.map((shader) => ({ ...shader, handle: trackedFor(shader).handle }));
    for (const shader of attached) gl.detachShader(handle, shader.handle);
    const made = sources.map((source) => ({ ...source, handle: compile(gl, source) }));
    for (const shader of made) gl.attachShader(handle, shader.handle);
    this.#bindAttributes(gl, handle);
    gl.linkProgram(handle);
    this.#links.add(this.#program.link);
    // The page gets its own shaders back. One that it had deleted is gone now, so the new one stays in its place.
    for (const shader of made) {
      if (!attached.some(({ type, deleted }) => type === shader.type && deleted))
        gl.detachShader(handle, shader.handle);
      gl.deleteShader(shader.handle);
    }
    for (const shader of attached) if (!shader.deleted) gl.attachShader(handle, shader.handle);
    gl.useProgram(handle);
    this.#restoreValues();
    if (inUse !== handle) gl.useProgram(inUse);
  }

  /** For a call that has a location of this program at `at`. */
  translateLocation(fn: GlFunction, args: unknown[], at: number, { name, link }: LocationObject): Answer {
    if (link === this.#program.link || !this.#links.has(link)) return undefined;
    args[at] = this.#locationOf(name);
    if (args[at]) return undefined;
    if (fn.category !== 'uniform') return { result: null };
    const copies = args.slice(1).map((arg) => (typeof arg === 'object' && arg ? Array.from(arg as number[]) : arg));
    this.#missed.delete(name);
    this.#missed.set(name, { name: fn.name, args: copies });
    return undefined;
  }

  /** For a call that takes or gives one of this program's block indices. */
  translateBlock(fn: GlFunction, args: unknown[]): Answer {
    const names = this.#blockNames;
    const isAsked = fn.coreName === 'getUniformBlockIndex';
    const name = isAsked ? String(args[1]) : names[args[1] as number];
    if (name === undefined) return undefined;
    const index = this.#context.gl.getUniformBlockIndex(this.#handle, name);
    if (index !== GL.INVALID_INDEX && !names.includes(name)) names.push(name);
    if (isAsked) return { result: names.includes(name) ? names.indexOf(name) : index };
    if (fn.coreName === 'uniformBlockBinding') this.#bindings.set(name, args[2] as number);
    args[1] = index;
    return index === GL.INVALID_INDEX ? { result: null } : undefined;
  }

  #report(): LinkReport {
    return reportLink(this.#context, this.#handle) as LinkReport;
  }

  #bindAttributes(gl: Gl, program: WebGLProgram): void {
    for (const { name, location } of this.#attributes) gl.bindAttribLocation(program, location, name);
  }

  #locationOf(name: string): WebGLUniformLocation | null {
    return cached(this.#locations, name, () => this.#gl.getUniformLocation(this.#handle, name));
  }

  #saveValues(): void {
    const [{ gl }, handle] = [this.#context, this.#handle];
    const { uniforms, blocks } = this.#report();
    for (const uniform of uniforms) {
      for (const name of elementsOf(uniform)) {
        const location = gl.getUniformLocation(handle, name);
        const value = location && gl.getUniform(handle, location);
        if (location)
          this.#values.set(name, {
            type: uniform.type,
            values: Array.from(typeof value === 'object' ? value : [value], Number),
          });
      }
    }
    for (const [index, { name }] of blocks.entries())
      this.#bindings.set(name, gl.getActiveUniformBlockParameter(handle, index, GL.UNIFORM_BLOCK_BINDING));
  }

  #restoreValues(): void {
    const gl = this.#gl as unknown as Callable;
    const { uniforms, blocks } = this.#report();
    this.#locations = new Map();
    for (const name of uniforms.flatMap(elementsOf)) {
      const saved = this.#values.get(name);
      if (!saved) continue;
      const shape = shaderTypeOf(saved.type);
      gl[uniformSetterOf(shape)](this.#locationOf(name), ...(shape.columns > 1 ? [false] : []), saved.values);
    }
    for (const [uniform, { name, args }] of this.#missed) {
      const location = this.#locationOf(uniform);
      if (!location) continue;
      gl[name](location, ...args);
      this.#missed.delete(uniform);
    }
    for (const [index, { name }] of blocks.entries())
      gl.uniformBlockBinding(this.#handle, index, this.#bindings.get(name) ?? 0);
  }
}
