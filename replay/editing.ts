import * as GL from '../core/api/gl.ts';
import { groupOfCall, type SettingCall, type SettingValue, settingCall } from '../core/api/settings.ts';
import { shaderTypeOf, uniformSetterOf } from '../core/api/shader-types.ts';
import type { Capture } from '../core/format/capture.ts';
import type { TapeRecord } from '../core/format/records.ts';
import type { Edit } from '../core/protocol/experiments.ts';
import type { Executor } from './executor.ts';
import type { ReplayContext } from './replay-context.ts';

type Undo = () => void;
type EditOf<Kind extends Edit['kind']> = Extract<Edit, { kind: Kind }>;

const plain = (value: unknown): SettingValue =>
  typeof value === 'object' ? Array.from(value as number[]) : (value as number);

function changeSetting(context: ReplayContext, call: SettingCall): Undo {
  const group = groupOfCall(call);
  const before = settingCall(
    group,
    group.values.map(([pname]) => plain(context.gl.getParameter(pname))),
  );
  context.run(call);
  return () => context.run(before);
}

function changeUniform(executor: Executor, { program: id, name, type, values }: EditOf<'uniform'>): Undo {
  const { context } = executor;
  const program = executor.handleOf<WebGLProgram>(id);
  const location =
    program && program === context.gl.getParameter(GL.CURRENT_PROGRAM) && context.gl.getUniformLocation(program, name);
  if (!location) return () => {};
  const shape = shaderTypeOf(type);
  const set = (to: SettingValue): unknown =>
    context.call(uniformSetterOf(shape), location, ...(shape.columns > 1 ? [false] : []), [to].flat().map(Number));
  const before = plain(context.gl.getUniform(program, location));
  set(values);
  return () => void set(before);
}

/** Runs a capture's records with some edits. */
export class Editing {
  readonly edits: Edit[];
  /** The shaders that it changes, by id. */
  readonly shaders: number[] = [];
  readonly #sources: Map<unknown, string>;
  readonly #byPosition = new Map<number, Edit[]>();
  readonly #forEveryDraw: EditOf<'uniform'>[] = [];
  readonly #firstCall: number;

  constructor(capture: Capture, edits: Edit[]) {
    const { tape } = capture;
    this.edits = edits;
    this.#firstCall = tape.snapshotLength;
    this.#sources = new Map(edits.flatMap((edit) => (edit.kind === 'shader' ? [[edit.from, edit.to]] : [])));
    for (const edit of edits.filter((each) => each.kind !== 'shader')) {
      if (edit.call === undefined) this.#forEveryDraw.push(edit as EditOf<'uniform'>);
      else
        this.#byPosition.set(capture.positionOf(edit.call), [
          ...(this.#byPosition.get(capture.positionOf(edit.call)) ?? []),
          edit,
        ]);
    }
    for (let position = 0; this.#sources.size > 0 && position < tape.snapshotLength; position++) {
      const [shader, source] = tape.functionAt(position).name === 'shaderSource' ? tape.recordAt(position).args : [];
      if (this.#sources.has(source)) this.shaders.push(shader as number);
    }
  }

  run(executor: Executor, record: TapeRecord, position: number): void {
    const { fn, args } = record;
    const own = this.#byPosition.get(position) ?? [];
    if (own.some(({ kind }) => kind === 'skip')) return;
    if (fn.name === 'shaderSource') args[1] = this.#sources.get(args[1]) ?? args[1];
    const edits = fn.category === 'draw' && position >= this.#firstCall ? [...this.#forEveryDraw, ...own] : own;
    const undo = edits.flatMap((edit) => {
      if (edit.kind === 'state') return edit.settings.map((call) => changeSetting(executor.context, call));
      return edit.kind === 'uniform' ? changeUniform(executor, edit) : [];
    });
    executor.run(record);
    for (const step of undo.reverse()) step();
  }
}
