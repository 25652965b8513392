import * as GL from '../../core/api/gl.ts';
import { cached } from '../../core/collections/cached.ts';
import { drawInputs } from '../../core/effects/draw-inputs.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import { factsAt } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { parameterOf } from '../../core/state/rules/textures.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { printable } from '../../core/text/printable.ts';
import type { BufferContents } from '../buffers/contents.ts';
import { drawCallOf } from '../draws/draw-call.ts';
import { programInputs } from '../draws/draw-setup.ts';
import type { ImageContents } from '../images/texels.ts';
import { subjectField } from '../subjects/subjects.ts';
import { type Both, both } from './both.ts';
import { compareIndices, compareTexels, compareVertices } from './contents.ts';
import { shown, stateValues, uniformValues, type Values } from './draw-values.ts';
import type { Difference, ValueDifference } from './report.ts';
import { areTexturesClose, isChoiceOfDriver } from './tolerance.ts';

/** A capture, and a replay of it. */
export interface Side {
  capture: Capture;
  contents: BufferContents;
  pictureAt(call: number, context: number): Picture | null;
  imageAt(image: ImageRef, call: number): ImageContents;
  /** The last that the page itself showed. */
  pagePicture(context: number): Picture | null;
  /** Whether this machine leaves calls of it out, so that its pictures here are not the page's. */
  isIncomplete(): boolean;
}

type Group = 'state' | 'uniforms' | 'buffers' | 'textures';

interface Draw {
  side: Side;
  cursor: StateCursor;
  call: number;
  context: number;
  state: ContextState;
}

/** Each takes a read from both replays. */
const MOST_IMAGES = 256;

const bytesOf = ({ side, call }: Draw, buffer: number): Uint8Array => side.contents.at(buffer, call);
const versionOf = ({ id, writtenAt }: GlObject): string => `${id}@${writtenAt}`;

/** Compares pairs of draws, best in call order, and keeps each value that differs once. */
export class DrawComparison {
  readonly #sides: Both<Side>;
  readonly #cursors: Both<StateCursor>;
  readonly #found = new Map<string, [Group, ValueDifference]>();
  /** Contents are compared again only when a side has changed them. */
  readonly #known = new Map<string, Both<string> | undefined>();
  readonly #tolerant: boolean;
  #images = 0;

  constructor(sides: Both<Side>, tolerant: boolean) {
    this.#tolerant = tolerant;
    this.#sides = sides;
    this.#cursors = both(sides, ({ capture }) => new StateCursor(capture));
  }

  get groups(): Pick<Difference, Group> {
    const of = (group: Group): ValueDifference[] =>
      [...this.#found.values()].flatMap(([its, difference]) => (its === group ? difference : []));
    return { state: of('state'), uniforms: of('uniforms'), buffers: of('buffers'), textures: of('textures') };
  }

  compare(calls: Both<number>): void {
    const draws = both(calls, (call, n): Draw => {
      const [side, cursor] = [this.#sides[n], this.#cursors[n].seek(call)];
      const { context } = side.capture.call(call);
      return { side, cursor, call, context, state: cursor.contexts[context] as ContextState };
    });
    if (draws.some(({ state }) => !state)) return;
    const note = (group: Group, name: string, texts: Both<string> | undefined): void => {
      if (!texts) return;
      const [a, b] = texts;
      cached(this.#found, `${group} ${name}`, (): [Group, ValueDifference] => [
        group,
        {
          name,
          a,
          b,
          calls,
          ...subjectField(draws[0].side.capture, calls[0]),
          ...subjectField(draws[1].side.capture, calls[1]),
          draws: 0,
        },
      ])[1].draws++;
    };
    const noteValues = (group: Group, [a, b]: Both<Values>): void => {
      for (const name of new Set([...a.keys(), ...b.keys()]))
        if (a.get(name) !== b.get(name) && !(this.#tolerant && isChoiceOfDriver(name, [a, b])))
          note(group, name, shown(a.get(name), b.get(name)));
    };
    noteValues(
      'state',
      both(draws, ({ side, cursor, call }) => stateValues(cursor, side.capture.call(call))),
    );
    noteValues(
      'uniforms',
      both(draws, (draw) => uniformValues(draw.state, (buffer) => bytesOf(draw, buffer))),
    );
    for (const { name } of programInputs(draws[0].state.program.value).values())
      note('buffers', name, this.#vertices(draws, name));
    note('buffers', 'indices', this.#indices(draws));
    for (const { name } of drawInputs(draws[0].state).samplers)
      note('textures', printable(name), this.#texels(draws, name));
  }

  #vertices(draws: Both<Draw>, name: string): Both<string> | undefined {
    const [a, b] = draws.map(({ state }) => {
      const [location = -1] = [...programInputs(state.program.value)].find(([, input]) => input.name === name) ?? [];
      const { enabled, pointer } = state.vertexArray.value.attributes[location] ?? {};
      return enabled?.value && pointer.buffer ? { pointer, buffer: pointer.buffer } : undefined;
    });
    if (!a || !b) return undefined;
    const key = [a, b].map(({ buffer, pointer }) => [
      versionOf(buffer),
      pointer.offset,
      pointer.stride,
      pointer.size,
      pointer.type,
    ]);
    return cached(this.#known, `vertices ${key}`, () =>
      compareVertices(
        both([a, b], ({ pointer, buffer }, n) => ({ pointer, bytes: bytesOf(draws[n], buffer.id) })),
        this.#tolerant,
      ),
    );
  }

  #indices(draws: Both<Draw>): Both<string> | undefined {
    const [a, b] = draws.map(({ side, call, state }) => {
      const { indexType: type, subDraws } = drawCallOf(side.capture.call(call));
      const buffer = state.vertexArray.value.elementBuffer.value;
      return type && buffer && subDraws[0] ? { ...subDraws[0], type, buffer } : undefined;
    });
    if (!a || !b) return undefined;
    const key = [a, b].map(({ buffer, type, start, count }) => [versionOf(buffer), type, start, count]);
    return cached(this.#known, `indices ${key}`, () =>
      compareIndices(both([a, b], (range, n) => ({ ...range, bytes: bytesOf(draws[n], range.buffer.id) }))),
    );
  }

  #texels(draws: Both<Draw>, name: string): Both<string> | undefined {
    const [a, b] = draws.map(({ state }) => drawInputs(state).samplers.find((each) => each.name === name)?.texture);
    if (!a || !b || a.deleted || b.deleted) return undefined;
    const images = both([a, b], (texture, n): ImageRef => {
      return { context: draws[n].context, object: texture.id, level: parameterOf(texture, GL.TEXTURE_BASE_LEVEL) };
    });
    const [left, right] = both(images, (image, n) => factsAt(draws[n].cursor, image));
    // A differing size is among the state.
    if (!left?.width || left.width !== right?.width || left.height !== right.height) return undefined;
    return cached(this.#known, `texels ${versionOf(a)} ${versionOf(b)}`, () => {
      for (let layer = 0; layer < Math.min(left.layers, right.layers) && this.#images++ < MOST_IMAGES; layer++) {
        const contents = both(images, (image, n) => draws[n].side.imageAt({ ...image, layer }, draws[n].call));
        const found = this.#tolerant && areTexturesClose(contents) ? undefined : compareTexels(contents);
        if (found) return left.layers > 1 ? both(found, (text) => `layer ${layer}, ${text}`) : found;
      }
      return undefined;
    });
  }
}
