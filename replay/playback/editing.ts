import { withBoundLoops } from '../../analysis/shaders/loop-bounds.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import { argument, setArgument } from '../../core/api/arguments.ts';
import * as GL from '../../core/api/gl.ts';
import { groupOfCall, type SettingCall, type SettingValue, settingCall } from '../../core/api/settings.ts';
import { shaderTypeOf, uniformSetterOf } from '../../core/api/shader-types.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import type { ReplayContext } from '../portability/replay-context.ts';
import type { Executor } from './executor.ts';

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

function changeMember(executor: Executor, { buffer, offsets, base, values }: EditOf<'member'>): Undo {
  const { gl } = executor.context;
  const withBuffer = <T>(work: () => T): T => {
    const bound = gl.getParameter(GL.COPY_WRITE_BUFFER_BINDING);
    gl.bindBuffer(GL.COPY_WRITE_BUFFER, executor.handleOf<WebGLBuffer>(buffer) ?? null);
    const result = work();
    gl.bindBuffer(GL.COPY_WRITE_BUFFER, bound);
    return result;
  };
  const write = (words: Uint32Array): void =>
    withBuffer(() => {
      for (const [n, offset] of offsets.entries()) gl.bufferSubData(GL.COPY_WRITE_BUFFER, offset, words, n, 1);
    });
  const before = new Uint32Array(offsets.length);
  withBuffer(() => {
    for (const [n, offset] of offsets.entries()) gl.getBufferSubData(GL.COPY_WRITE_BUFFER, offset, before, n, 1);
  });
  write(base === 'float' ? new Uint32Array(new Float32Array(values).buffer) : new Uint32Array(values));
  return () => write(before);
}

function changeUniform(context: ReplayContext, { name, type, values }: EditOf<'uniform'>): Undo {
  const program = context.gl.getParameter(GL.CURRENT_PROGRAM);
  const location = program && context.gl.getUniformLocation(program, name);
  if (!location) return () => {};
  const shape = shaderTypeOf(type);
  const set = (to: SettingValue): unknown =>
    context.call(uniformSetterOf(shape), location, ...(shape.columns > 1 ? [false] : []), [to].flat().map(Number));
  const before = plain(context.gl.getUniform(program, location));
  set(values);
  return () => void set(before);
}

/** Changes uniforms, block members and settings for the next call. */
export function applyEdits(executor: Executor, edits: Edit[], isInUse: (program: number) => boolean): Undo {
  const steps = edits.flatMap((edit) => {
    if (edit.kind === 'state') return edit.settings.map((call) => changeSetting(executor.context, call));
    if (edit.kind === 'member') return changeMember(executor, edit);
    return edit.kind === 'uniform' && isInUse(edit.program) ? changeUniform(executor.context, edit) : [];
  });
  return () => {
    for (const step of steps.toReversed()) step();
  };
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

  /** A source as the user has edited it. */
  sourceAfter(from: string): string {
    return this.#sources.get(from) ?? from;
  }

  /** What to compile in place of a source, or of one that is `derived` from the edited source. */
  sourceFor(from: string, extensions: string[], derived = this.sourceAfter(from)): string {
    const to = this.#sources.get(from);
    return to === undefined ? derived : withBoundLoops(derived, { from, to }, extensions);
  }

  run(executor: Executor, record: TapeRecord, position: number): void {
    const { fn } = record;
    const own = this.#byPosition.get(position) ?? [];
    if (own.some(({ kind }) => kind === 'skip')) return;
    if (fn.name === 'shaderSource')
      setArgument(
        record,
        'source',
        this.sourceFor(argument<string>(record, 'source'), executor.context.shaderExtensions),
      );
    executor.hasEditedShaders = this.#sources.size > 0;
    const edits = fn.category === 'draw' && position >= this.#firstCall ? [...this.#forEveryDraw, ...own] : own;
    const isInUse = (id: number): boolean =>
      executor.handleOf(id) === executor.context.gl.getParameter(GL.CURRENT_PROGRAM);
    const undo = applyEdits(executor, edits, isInUse);
    executor.run(record);
    undo();
  }
}
