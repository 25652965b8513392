// A capture may leave out the textures and programs that its frames never use. Each is added to the snapshot when the
// page first names it, and until then nothing can have changed it.

import * as GL from '../../core/api/gl.ts';
import { initialValues, PIXEL_STORE, type SettingCall, settingCall } from '../../core/api/settings.ts';
import { hasDepth, textureFormatOf } from '../../core/api/texture-formats.ts';
import { BUFFER_TARGETS, TEXTURE_TARGETS } from '../../core/state/model/context-state.ts';
import { heldBy } from '../../core/state/model/living-objects.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import type { CanvasWatch } from '../presentation/canvas-watch.ts';
import { ContextSnapshot, idOf } from './context-snapshot.ts';
import { writeObjects, writeUniforms } from './objects.ts';
import type { Prologue } from './prologue.ts';

const NOTE =
  'The textures and programs that these frames do not use are left out, so the memory is less than the page had.';

/** Writing any other takes a draw, and with it more state than is put back here. */
function canWait(object: GlObject): boolean {
  if (object.kind !== 'texture') return object.kind === 'program' || object.kind === 'shader';
  const formats = [...object.images.values()].map(({ internalformat, type }) => textureFormatOf(internalformat, type));
  return object.target !== 0 && !formats.some((format) => format && hasDepth(format));
}

export class UnusedObjects {
  readonly #out: Prologue;
  readonly #watch: CanvasWatch;
  readonly #objects: Set<GlObject>;
  /** The calls from the state at the start of the capture to that which an object's section needs, and back. */
  readonly #before: SettingCall[] = [];
  readonly #after: SettingCall[] = [];

  private constructor({ out, watch, state }: ContextSnapshot, objects: Set<GlObject>, settings: SettingCall[]) {
    [this.#out, this.#watch, this.#objects] = [out, watch, objects];
    const change = (name: string, lead: number, to: number): void => {
      this.#before.push([name, lead, 0] as SettingCall);
      this.#after.push([name, lead, to] as SettingCall);
    };
    for (const [n, { value }] of state.units[state.activeUnit.value].textures.entries())
      change('bindTexture', TEXTURE_TARGETS[n], idOf(value));
    const unpacked = state.buffers[BUFFER_TARGETS.indexOf(GL.PIXEL_UNPACK_BUFFER)]?.value;
    if (unpacked) change('bindBuffer', GL.PIXEL_UNPACK_BUFFER, unpacked.id);
    this.#after.push(['useProgram', idOf(state.program.value)] as never, ['pixelStorei', GL.UNPACK_ALIGNMENT, 4]);
    for (const group of PIXEL_STORE) {
      const own = settings.find(([setter, pname]) => setter === group.setter && pname === group.lead[0]);
      if (!own) continue;
      this.#before.push(settingCall(group, initialValues(group)));
      this.#after.push(own);
    }
  }

  /** Takes them out of a snapshot that is about to be written. */
  static takeFrom(snapshot: ContextSnapshot, settings: SettingCall[]): UnusedObjects | undefined {
    const { state, objects } = snapshot;
    const isFeeding = [state.defaultFeedback, ...objects].some(
      (object) => object.kind === 'transformFeedback' && object.active.value,
    );
    // In these cases no other program can be used in between, or no texture be read in mid-frame.
    if (isFeeding || snapshot.brokenProgram || state.program.value?.deleted) return undefined;
    if (state.has('WEBGL_shader_pixel_local_storage')) return undefined;
    const unused = new Set([...objects].filter(canWait));
    const bound = [state.program, ...state.units.flatMap(({ textures }) => textures)];
    for (const { value } of bound) if (value) unused.delete(value);
    for (const object of objects) if (!unused.has(object)) for (const held of heldBy(object)) unused.delete(held);
    if (unused.size === 0) return undefined;
    for (const object of unused) objects.delete(object);
    snapshot.note(NOTE);
    return new UnusedObjects(snapshot, unused, settings);
  }

  /** Says whether the object was one of them. */
  add(object: GlObject): boolean {
    if (!this.#objects.has(object)) return false;
    const [out, watch] = [this.#out, this.#watch];
    const added = [...heldBy(object), object].filter((each) => this.#objects.delete(each));
    const isAwaited = (shader: GlObject): boolean =>
      [...this.#objects].some((other) => other.kind === 'program' && heldBy(other).includes(shader));
    const runAll = (calls: SettingCall[]): void => {
      out.section('state');
      for (const call of calls) out.call(...call);
    };
    watch.context.holdErrors();
    out.switchTo(watch);
    runAll(this.#before);
    try {
      borrow(watch.context, (borrowed) => {
        const uniforms = writeObjects(new ContextSnapshot(out, watch, borrowed, added));
        out.section('state');
        writeUniforms(out, uniforms);
      });
    } finally {
      watch.context.drainErrors();
    }
    // GL attaches no deleted shader, so one that another program may still need stays.
    for (const shader of added) if (shader.deleted && !isAwaited(shader)) out.delete('shader', shader.id);
    runAll(this.#after);
    return true;
  }
}
