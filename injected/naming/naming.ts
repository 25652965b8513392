import type { PaintKind } from '../../core/api/functions.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { forgetDerivedNames } from '../tracking/derived-names.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import type { Adapter, PaintNames } from './adapter.ts';
import { Following, type UndrawnList } from './following.ts';
import { MARKER_ENGINE, marker, markerAdapter } from './markers.ts';
import { renderers } from './renderers.ts';
import { nameInputs, nameResolve, nameTarget } from './resources.ts';
import { StoredNames } from './stored-names.ts';

/** The engine that made a canvas, by the marks that engines leave on theirs. */
function engineOfCanvas({ gl: { canvas } }: LiveContext): ContextEntry['engine'] {
  if (!('getAttribute' in canvas)) return undefined;
  if (canvas.classList.contains('maplibregl-canvas')) return { name: 'MapLibre', attached: false };
  const [, name, version] = /^(\S{1,40}) [rv]?(\d\S{0,20})/.exec(canvas.getAttribute('data-engine') ?? '') ?? [];
  return name ? { name, version, attached: false } : undefined;
}

/** Follows every known engine for one recording, and says what each paint is of. */
export class Naming {
  readonly #followings: Following[] = [];
  readonly #write: (context: LiveContext, undrawn: string) => void;
  #stored = new StoredNames();
  #markers: Following | undefined;
  #lastTarget: unknown[] = [];

  constructor(writeUndrawn: (context: LiveContext, json: string) => void) {
    this.#write = writeUndrawn;
    forgetDerivedNames();
    for (const adapter of renderers.adapters()) this.#follow(adapter);
    renderers.onAdded = (adapter) => this.#follow(adapter);
    renderers.search();
  }

  /** By now a page that uses Spector.js itself has loaded it. */
  contextAdded(): void {
    this.#markers ??= new Following(markerAdapter, () => {});
    renderers.search();
  }

  /** The streams go on with new strings. */
  restart(): void {
    this.#stored = new StoredNames();
  }

  end(): void {
    renderers.onAdded = undefined;
    for (const following of [...this.#followings.toReversed(), this.#markers]) following?.end();
  }

  /** Runs just after a paint, and gives the JSON of its `@subject`. */
  painted(context: LiveContext, kind: PaintKind): string | undefined {
    const following = Following.current;
    const names = following?.context === context ? following.names() : undefined;
    if (!following || !names) {
      // An engine that has only now been made begins its frame with a clear.
      if (kind === 'clear') renderers.search();
      if (marker.text === undefined) return undefined;
      return this.#stored.subject(engineOfCanvas(context)?.name ?? MARKER_ENGINE, { pass: marker.text })?.json;
    }
    const { engine } = following.adapter;
    const { pass = marker.text, castsShadow } = names;
    if (kind === 'blit') nameResolve(context);
    if (kind === 'clear' || kind === 'blit')
      return pass === undefined ? undefined : this.#stored.subject(engine, { pass, castsShadow })?.json;

    if (Following.call) Following.call.draws++;
    const subject = this.#stored.subject(engine, pass === names.pass ? names : { ...names, pass });
    if (!subject || !names.nameInputs) return subject?.json;
    this.#nameTarget(context, names);
    const { program, vertexArray } = context.state;
    if (subject.inputs[0] !== program.value || subject.inputs[1] !== vertexArray.value) {
      subject.inputs = [program.value, vertexArray.value];
      following.run(() => nameInputs(context, names, kind === 'elements'));
    }
    return subject.json;
  }

  engineOf(context: LiveContext): ContextEntry['engine'] {
    const adapter = this.#followings.find((following) => following.context === context)?.adapter;
    return adapter ? { name: adapter.engine, version: adapter.version, attached: true } : engineOfCanvas(context);
  }

  notesOn(context: LiveContext): string[] {
    return this.#followings.flatMap((following) => (following.context === context && following.note) || []);
  }

  #follow(adapter: Adapter): void {
    this.#followings.push(new Following(adapter, (list) => this.#undrawn(list)));
  }

  #undrawn({ following, scene, objects }: UndrawnList): void {
    const { context, adapter } = following;
    const json = objects.length > 0 && this.#stored.undrawn(adapter.engine, scene, objects);
    if (context && json) this.#write(context, json);
  }

  #nameTarget({ state }: LiveContext, { target, pass }: PaintNames): void {
    const framebuffer = state.drawFramebuffer.value;
    const last = this.#lastTarget;
    if (last[0] === framebuffer && last[1] === target && last[2] === pass) return;
    this.#lastTarget = [framebuffer, target, pass];
    if (target ?? pass) nameTarget(framebuffer, target ?? `${pass} target`);
  }
}
