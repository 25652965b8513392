import { keepsOneError } from '../../core/api/error-flags.ts';
import * as GL from '../../core/api/gl.ts';
import { limitsOf } from '../../core/api/limits.ts';
import type { SettingCall } from '../../core/api/settings.ts';
import type { ApiName } from '../../core/api/table/kinds.ts';
import { SNAPSHOT } from '../../core/format/capture.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { ContextState } from '../../core/state/model/context-state.ts';
import { livingObjects } from '../../core/state/model/living-objects.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { bindOriginals } from './natives.ts';
import { stampContext } from './stamps.ts';
import { WeakList } from './weak-list.ts';

/** A context's functions without the hooks. A WebGL 1 context has only its own; extensions add theirs. */
export type Gl = WebGL2RenderingContext & { drawingBufferFormat?: number };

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
export class LiveContext {
  static readonly #all = new WeakList<LiveContext>();

  readonly id: number;
  readonly gl: Gl = Object.create(null);
  readonly state: ContextState;
  readonly attributes: ContextEntry['attributes'];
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
  hasPaintedCanvas = false;
  /** It has been seen to draw for a while without ever drawing to its canvas. */
  paintsOnlyOffscreen = false;
  /** A restored context has taken over. */
  replaced = false;

  constructor(owner: object, api: ApiName, lost?: LiveContext) {
    this.id = lost?.id ?? nextId++;
    this.label = lost?.label;
    if (lost) lost.replaced = true;
    this.addOwner(owner);
    const { gl } = this;
    this.state = new ContextState(api, limitsOf(gl, api === 'webgl2'), gl.drawingBufferWidth, gl.drawingBufferHeight);
    // So that a snapshot can tell what the page has set from what it never touched.
    this.state.now = SNAPSHOT;
    this.attributes = attributesOf(gl);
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

  /** Empties GL's error flags, and gives what they held. */
  drainErrors(): number[] {
    const errors: number[] = [];
    for (let error = this.gl.getError(); error !== GL.NO_ERROR; error = this.gl.getError()) errors.push(error);
    return errors;
  }

  /** Moves the page's errors out of GL, so that the recorder's own calls can't mix with them. */
  holdErrors(): number[] {
    const errors = this.drainErrors();
    for (const error of errors) if (this.heldErrors.size < MOST_ERRORS) this.heldErrors.add(error);
    return errors;
  }
}
