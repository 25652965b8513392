import type { GlFunction } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { SELECTING_SETTERS, WHOLE_SETTERS } from '../../core/api/setters.ts';
import { cached } from '../../core/collections/cached.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { boundBuffer } from '../../core/state/rules/buffers.ts';
import type { CellKind, Effect, Lifetimes } from './lifetimes.ts';

/** Whether a call makes something out of what buffers, textures or uniforms hold. */
export const consumesData = ({ category, params }: GlFunction): boolean =>
  category === 'draw' || category === 'copy' || category === 'read' || params.at(-1)?.name === 'pboOffset';

/**
 * The effects of one context's calls, but for those on images. They hold for a call that raised no error. Two calls get
 * the same cell only if either writes all that the other does.
 */
export class CallEffects {
  readonly #lifetimes: Lifetimes;
  readonly #cells = new Map<string, Map<number | string, number>>();
  readonly #everBound = new Set<number>();

  constructor(lifetimes: Lifetimes) {
    this.#lifetimes = lifetimes;
  }

  of(record: TapeRecord, state: ContextState): Effect {
    const { fn, args } = record;
    const effect = this.#modelled(record, state);
    if (!effect) return { stays: true, readsAll: consumesData(fn) ? 'data' : 'binding' };
    if (fn.category !== 'bind') return effect;
    // The first binding decides what an object is.
    const object = args[fn.params.findIndex(({ kind }) => kind === 'object')] as number | undefined;
    if (!object || this.#everBound.has(object)) return effect;
    this.#everBound.add(object);
    return { ...effect, stays: true };
  }

  #cell(name: string, key: number | string = 0, kind: CellKind = 'binding', owner = 0): number {
    const cells = cached(this.#cells, name, () => new Map<number | string, number>());
    return cached(cells, key, () => this.#lifetimes.newCell(kind, owner));
  }

  #inVertexArray(name: string, index: number, state: ContextState, ...reads: number[]): Effect {
    const cell = this.#cell(name, `${state.vertexArray.value.id} ${index}`);
    return { replaces: [cell], reads: [this.#cell('bindVertexArray'), ...reads] };
  }

  /** The cells that say which buffer a target has. */
  #bindingOf(target: number, state: ContextState): number[] {
    return target === GL.ELEMENT_ARRAY_BUFFER
      ? [this.#cell('elements', `${state.vertexArray.value.id} 0`), this.#cell('bindVertexArray')]
      : [this.#cell('bindBuffer', target)];
  }

  #modelled({ fn, args }: TapeRecord, state: ContextState): Effect | undefined {
    const name = fn.coreName;
    const [first, second] = args as number[];
    if (fn.category === 'uniform' && name !== 'uniformBlockBinding') {
      const list = args.find((arg) => typeof arg === 'object') as Data | undefined;
      const key = list ? `${first} ${list.byteLength}` : first;
      return { replaces: [this.#cell(name, key, 'data')], reads: [this.#cell('useProgram')] };
    }
    if (WHOLE_SETTERS.has(name)) return { replaces: [this.#cell(name)] };
    if (SELECTING_SETTERS.has(name)) return { replaces: [this.#cell(name, first)] };
    switch (name) {
      case 'enable':
      case 'disable':
        return { replaces: [this.#cell('enable', first)] };
      case 'bindTexture':
        return {
          replaces: [this.#cell(name, `${state.activeUnit.value} ${first}`)],
          reads: [this.#cell('activeTexture')],
        };
      case 'bindBuffer':
        if (first === GL.ELEMENT_ARRAY_BUFFER) return this.#inVertexArray('elements', 0, state);
        return first === GL.TRANSFORM_FEEDBACK_BUFFER ? undefined : { replaces: [this.#cell(name, first)] };
      case 'bindBufferBase':
      case 'bindBufferRange':
        if (first !== GL.UNIFORM_BUFFER) return undefined;
        return { replaces: [this.#cell('bindBuffer', first), this.#cell('uniformBuffer', second)] };
      case 'enableVertexAttribArray':
      case 'disableVertexAttribArray':
        return this.#inVertexArray('enabled', first, state);
      case 'vertexAttribDivisor':
        return this.#inVertexArray(name, first, state);
      case 'vertexAttribPointer':
      case 'vertexAttribIPointer':
        return this.#inVertexArray('pointer', first, state, this.#cell('bindBuffer', GL.ARRAY_BUFFER));
      case 'bufferData':
      case 'bufferSubData': {
        const buffer = boundBuffer(state, first);
        // A buffer that transform feedback may hold refuses uploads, by bindings that these cells don't cover.
        if (!buffer || state.feedback.value.buffers.some((range) => range.buffer === buffer)) return undefined;
        const [storage, binding] = [this.#cell('storage', buffer.id, 'data', buffer.id), this.#bindingOf(first, state)];
        if (name === 'bufferData') return { replaces: [storage], reads: binding };
        const range = this.#cell(
          name,
          `${buffer.id} ${second} ${(args[2] as Data | null)?.byteLength}`,
          'data',
          buffer.id,
        );
        return { replaces: [range], reads: [storage, ...binding] };
      }
      default:
        return undefined;
    }
  }
}
