import { keepsOneError } from '../../core/api/error-flags.ts';
import * as GL from '../../core/api/gl.ts';
import { limitsOf } from '../../core/api/limits.ts';
import type { SettingCall, SettingGroup } from '../../core/api/settings.ts';
import type { ApiName } from '../../core/api/table/kinds.ts';
import { SNAPSHOT } from '../../core/format/capture.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { ContextState } from '../../core/state/model/context-state.ts';
import { livingObjects } from '../../core/state/model/living-objects.ts';
import type { FramebufferObject, GlObject } from '../../core/state/model/objects.ts';
import { type Gl, GlContext } from '../../gl/context/gl-context.ts';
import { modelledSettings } from '../../gl/context/settings.ts';
import { bindOriginals } from './natives.ts';
import { rendererOf } from './renderer.ts';
import { stampContext } from './stamps.ts';
import { WeakList } from './weak-list.ts';

function attributesOf(gl: Gl): ContextEntry['attributes'] {
  const actual = gl.getContextAttributes() ?? {};
  return {
    alpha: !!actual.alpha,
    depth: !!actual.depth,
    stencil: !!actual.stencil,
    antialias: !!actual.antialias,
    premultipliedAlpha: !!actual.premultipliedAlpha,
    preserveDrawingBuffer: !!actual.preserveDrawingBuffer,
    powerPreference: actual.powerPreference ?? 'default',
  };
}

// A server that imports the recorder may have no `navigator`.
const MOST_ERRORS = keepsOneError(globalThis.navigator?.userAgent ?? '') ? 1 : Number.POSITIVE_INFINITY;

let nextId = 0;

/** One of the page's contexts, from its creation or restoration until it is lost. */
export class LiveContext extends GlContext {
  static readonly #all = new WeakList<LiveContext>();

  readonly id: number;
  /** The context's functions without the hooks. Extensions add theirs. */
  readonly gl: Gl = Object.create(null);
  readonly webgl2: boolean;
  readonly state: ContextState;
  readonly attributes: ContextEntry['attributes'];
  readonly renderer: string | undefined;
  readonly objects = new WeakList<GlObject>();
  /** The context's own object and its extensions': each leads back here. */
  readonly owners = new Set<object>();
  /** Errors of the page's that the recorder took out of GL, and hands back through `getError`. */
  readonly heldErrors = new Set<number>();
  /** Why any capture of this context may be inexact. */
  readonly caveats = new Set<string>();
  label: string | undefined;
  /** The program in use, if the page has deleted it and GL has not been told yet. */
  undeleted: WebGLProgram | null = null;
  /** The framebuffers that the browser has made for the page and shows itself, as WebXR does. */
  readonly layers = new WeakSet<FramebufferObject>();
  /** It has drawn to its canvas, or to a layer. */
  hasPaintedCanvas = false;
  /** Whether the page has ever switched these tests on. */
  readonly tested = { depth: false, stencil: false };
  /** It has been seen to draw for a while without ever drawing to its canvas. */
  paintsOnlyOffscreen = false;
  /** A restored context has taken over. */
  replaced = false;

  constructor(owner: object, api: ApiName, lost?: LiveContext) {
    super();
    this.webgl2 = api === 'webgl2';
    this.id = lost?.id ?? nextId++;
    this.label = lost?.label;
    if (lost) lost.replaced = true;
    this.addOwner(owner);
    const { gl } = this;
    this.state = new ContextState(api, limitsOf(gl, this.webgl2), gl.drawingBufferWidth, gl.drawingBufferHeight);
    // So that a snapshot can tell what the page has set from what it never touched.
    this.state.now = SNAPSHOT;
    this.attributes = attributesOf(gl);
    this.renderer = rendererOf(gl, this.attributes.powerPreference);
    stampContext(gl.canvas, this);
    stampContext(this.state, this);
    LiveContext.#all.add(this);
  }

  static all(): LiveContext[] {
    return LiveContext.#all.items().filter(({ replaced }) => !replaced);
  }

  addOwner(owner: object): void {
    this.owners.add(owner);
    stampContext(owner, this);
    bindOriginals(this.gl, owner);
  }

  /** The label that it was given, or else its canvas's id. */
  name(): string | undefined {
    const { canvas } = this.gl;
    return this.label ?? ('id' in canvas && canvas.id ? `#${canvas.id}` : undefined);
  }

  livingObjects(): GlObject[] {
    return livingObjects(this.state, this.objects.items());
  }

  run([name, ...args]: SettingCall): void {
    (this.gl as unknown as Record<string, (...args: unknown[]) => void>)[name](...args);
  }

  has(feature: string): boolean {
    return this.state.has(feature);
  }

  /** GL answers for the first draw buffer alone, which may have a switch of its own. */
  override knownSettings(group: SettingGroup): SettingCall[] | undefined {
    return group.lead[0] === GL.BLEND ? modelledSettings(this.state, group) : undefined;
  }

  override whyNoDraws(): string | undefined {
    const { gl, state } = this;
    const program = gl.getParameter(GL.CURRENT_PROGRAM);
    // A program stays in use when its next link fails, but `useProgram` refuses it from then on.
    if (
      program &&
      ((state.program.value?.deleted && !this.undeleted) || !gl.getProgramParameter(program, GL.LINK_STATUS))
    )
      return "reading them takes a draw, after which the page's program could not be put back in use";
    const counts = [...state.queries].some(
      ([target, { value }]) =>
        value && target !== GL.TIME_ELAPSED_EXT && target !== GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
    );
    return counts ? "reading them takes a draw, which the page's running occlusion query would count" : undefined;
  }

  /** Moves the page's errors out of GL, so that the recorder's own calls can't mix with them. */
  holdErrors(): number[] {
    const errors = this.drainErrors();
    for (const error of errors) if (this.heldErrors.size < MOST_ERRORS) this.heldErrors.add(error);
    return errors;
  }
}
