import { FUNCTIONS } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { ObjectKind } from '../../core/api/table/kinds.ts';
import { type Argument, emit } from '../../core/format/emit.ts';
import type { Note } from '../../core/format/manifest.ts';
import type { StreamWriter } from '../../core/format/stream-writer.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { isAlive } from '../../core/state/rules/programs.ts';
import type { CanvasWatch } from '../presentation/canvas-watch.ts';
import { newId, type Tracked } from '../tracking/tracked.ts';
import type { ContentCache } from './content-cache.ts';

const capitalized = (kind: ObjectKind): string => kind[0].toUpperCase() + kind.slice(1);
const WEBGL1_NAMES = new Map<string, string>(
  FUNCTIONS.filter(({ extensions }) => extensions).map(({ coreName, name }) => [coreName, name]),
);

let lastEpoch = 0;

/** Writes the snapshot: ordinary calls, in sections, that rebuild what existed when the recording began. */
export class Prologue {
  readonly stream: StreamWriter;
  /** Present when a later snapshot may use what this one reads. */
  readonly contents: ContentCache | undefined;
  readonly epoch = ++lastEpoch;
  /** The objects that the capture makes, but for uniform locations. */
  readonly included: Tracked[] = [];
  readonly notes = new Map<string, Note>();
  readonly contextIds = new Map<CanvasWatch, number>();
  /** By their context's state: the objects that are written only once the page uses them. */
  readonly unused = new Map<unknown, { add(object: GlObject): boolean }>();
  /** The contexts that existed when the recording began. */
  readonly #snapshotted = new Set<CanvasWatch>();
  #watch: CanvasWatch | undefined;

  constructor(stream: StreamWriter, contents?: ContentCache) {
    this.contents = contents;
    this.stream = stream;
  }

  get webgl2(): boolean {
    return !!this.#watch?.context.state.webgl2;
  }

  switchTo(watch: CanvasWatch): void {
    if (this.#watch === watch) return;
    this.#watch = watch;
    this.#snapshotted.add(watch);
    this.call('@context', this.contextIds.get(watch) ?? 0);
  }

  /** A replay runs a `setup` section once, an `object` section again if its object changed, and `state` always. */
  section(role: 'setup' | 'object' | 'state', object?: GlObject): void {
    this.call('@section', role, object?.id ?? 0);
  }

  /** Takes WebGL 2's name for a function that WebGL 1 has through an extension. */
  call(name: string, ...args: Argument[]): void {
    this.callGiving(undefined, name, ...args);
  }

  callGiving(result: unknown, name: string, ...args: Argument[]): void {
    emit(this.stream, this.webgl2 ? name : (WEBGL1_NAMES.get(name) ?? name), args, result);
  }

  /** Makes an object of the snapshot's own, unless `id` names one of the page's. */
  create(kind: ObjectKind, id = newId(), shaderType: number = GL.VERTEX_SHADER): number {
    if (kind === 'sync') this.callGiving(id, 'fenceSync', GL.SYNC_GPU_COMMANDS_COMPLETE, 0);
    else this.callGiving(id, `create${capitalized(kind)}`, ...(kind === 'shader' ? [shaderType] : []));
    return id;
  }

  delete(kind: ObjectKind, id: number): void {
    this.call(`delete${capitalized(kind)}`, id);
  }

  include(tracked: Tracked): number {
    tracked.epoch = this.epoch;
    if (tracked.model.kind !== 'uniformLocation') this.included.push(tracked);
    return tracked.id;
  }

  /** Adds an object that the snapshot left out and the page now uses: a location, or something dead or foreign. */
  introduce(tracked: Tracked, watch: CanvasWatch): void {
    const { model, id } = tracked;
    const { state } = watch.context;
    const needed = model.kind === 'uniformLocation' ? model.program : model;
    if (needed && this.unused.get(needed.owner)?.add(needed) && needed === model) return;
    this.include(tracked);
    // For an id that no record makes, a replay uses an object of another context, which GL refuses as it did this one.
    if (model.owner !== state || !this.#snapshotted.has(watch)) return;
    this.switchTo(watch);
    this.section('object', model);
    if (model.kind === 'uniformLocation') {
      const { program, link, name } = model;
      const valid = program && isAlive(state, program) && program.link === link;
      if (valid) this.callGiving(id, 'getUniformLocation', program.id, name);
    } else {
      this.create(model.kind, id, model.kind === 'shader' ? model.type : undefined);
      this.delete(model.kind, id);
    }
  }

  note(message: string, watch?: CanvasWatch, object?: GlObject): void {
    const context = watch && this.contextIds.get(watch);
    this.notes.set(`${context} ${object?.id} ${message}`, { context, object: object?.id, message });
  }
}
