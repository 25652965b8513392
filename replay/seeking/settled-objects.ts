import { argument } from '../../core/api/arguments.ts';
import type { GlFunction } from '../../core/api/functions.ts';
import { hasParam, paints } from '../../core/api/functions.ts';
import { shaderTypeOf, uniformSetterOf } from '../../core/api/shader-types.ts';
import { cached } from '../../core/collections/cached.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import type { LinkReport } from '../../core/state/model/link-report.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import type { ReplayContext } from '../portability/replay-context.ts';

import { FOREVER } from './lifetimes.ts';

const COSTLY_KINDS = ['buffer', 'texture', 'renderbuffer', 'program', 'shader'];

/** Whether a call makes something out of what buffers, textures or uniforms hold. */
const consumesData = (fn: GlFunction): boolean =>
  fn.category === 'draw' || fn.category === 'copy' || fn.category === 'read' || hasParam(fn, 'pboOffset');

interface Building {
  object: GlObject;
  /** How many calls had consumed data when it was made. */
  consumers: number;
  /** Its last change; `FOREVER` for one that never settles. */
  settledAt: number;
  /** Later calls have written over its contents. */
  isRewritten?: boolean;
  /** For a shader, those that it was ever attached to. */
  programs: number[];
}

/**
 * Finds the buffers, textures and programs that the page's calls build in one go, and after that at most write over. No
 * call sees one half built, so a replay from the start can keep it and leave out the calls that build it.
 */
export class SettledObjects {
  /** By position: the object that the call does nothing but build, or 0. */
  readonly #builds: Uint32Array;
  readonly #linked = new Set<number>();
  /** GL took an upload whose target the state model does not know. */
  #hasStrayUpload = false;
  readonly #buildings = new Map<number, Building>();
  #consumers = 0;

  constructor(length: number) {
    this.#builds = new Uint32Array(length);
  }

  /** Takes each record in turn, with the object that it made and those that it changed. */
  add(record: TapeRecord, position: number, made: GlObject | undefined, changed: GlObject[], isRewrite: boolean): void {
    const { fn } = record;
    const isMipmap = fn.name === 'generateMipmap';
    if (consumesData(fn) && !isMipmap) this.#consumers++;
    this.#hasStrayUpload ||= fn.category === 'upload' && changed.length === 0;
    const isRelink =
      fn.name === 'linkProgram' && this.#linked.size === this.#linked.add(argument(record, 'program')).size;
    const unsettles = isRelink || paints(fn) || fn.family === 'invalidate';
    if (made && COSTLY_KINDS.includes(made.kind)) {
      this.#buildings.set(made.id, { object: made, consumers: this.#consumers, settledAt: position, programs: [] });
      this.#builds[position] = made.id;
    }
    if (fn.name === 'attachShader')
      this.#buildings.get(argument(record, 'shader'))?.programs.push(argument(record, 'program'));
    for (const { id, kind, deleted } of changed) {
      const building = this.#buildings.get(id);
      if (!building || building.settledAt === FOREVER) continue;
      // `bufferData` also sets the size.
      if (isRewrite && fn.name !== 'bufferData') {
        building.isRewritten = true;
        continue;
      }
      const isInOneGo = building.consumers === this.#consumers && !building.isRewritten && !unsettles && !deleted;
      building.settledAt = isInOneGo || kind === 'shader' ? position : FOREVER;
      if (fn.category === 'upload' || fn.category === 'program' || isMipmap || deleted) this.#builds[position] = id;
    }
  }

  /** GL might take such a call once its objects are complete. */
  addRefused({ family }: GlFunction, position: number): void {
    // Chrome lets go of a pointer's old buffer even so, and that can complete the buffer's deletion.
    if (family !== 'pointer') this.#builds[position] = FOREVER;
  }

  isLeftOut(position: number, kept: ReadonlyMap<number, GlObject>): boolean {
    const id = this.#builds[position];
    return id !== 0 && (id === FOREVER || kept.has(id));
  }

  /** The objects that are complete before a position. A shader goes with its programs. */
  before(end: number, isOverwritten: (id: number) => boolean): Map<number, GlObject> {
    const isSettled = (id: number): boolean => (this.#buildings.get(id)?.settledAt ?? FOREVER) < end;
    const settled = new Map<number, GlObject>();
    for (const [id, { object, programs, isRewritten }] of this.#buildings) {
      if (isRewritten && !isOverwritten(id)) continue;
      if (this.#hasStrayUpload && object.kind !== 'program' && object.kind !== 'shader') continue;
      if (isSettled(id) && programs.every(isSettled)) settled.set(id, object);
    }
    return settled;
  }
}

const zeroingCalls = new WeakMap<WebGLProgram, [name: string, ...args: unknown[]][]>();

/** Gives a program's uniforms and block bindings the values that its link gave them. It leaves the program in use. */
export function zeroUniforms(context: ReplayContext, program: WebGLProgram, { uniforms, blocks }: LinkReport): void {
  const { gl } = context;
  gl.useProgram(program);
  const calls = cached(zeroingCalls, program, () =>
    uniforms.flatMap(({ name, type, size }): [string, ...unknown[]][] => {
      const location = gl.getUniformLocation(program, name);
      const shape = shaderTypeOf(type);
      const zeros = Array(size * shape.columns * shape.rows).fill(0);
      return location ? [[uniformSetterOf(shape), location, ...(shape.columns > 1 ? [false] : []), zeros]] : [];
    }),
  );
  for (const call of calls) context.call(...call);
  for (const { name } of blocks) gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, name), 0);
}
