import type { BufferContents } from '../../analysis/buffers/contents.ts';
import { DrawVertices, type Shading } from '../../analysis/mesh/draw-vertices.ts';
import { type DrawAsk, type DrawInspection, ROW, type VertexRow } from '../../analysis/mesh/inspection.ts';
import { shaderOf } from '../../analysis/shaders/sources.ts';
import { type OutputColumn, otherOutputsOf, POSITION } from '../../analysis/shaders/vertex-variants.ts';
import { GlslError } from '../../core/glsl/language/glsl-error.ts';
import { mentions } from '../../core/glsl/shader.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { Link } from '../../core/state/model/objects.ts';
import { grouped } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { LinkFailure } from '../../gl/context/programs.ts';
import { VIEWS } from '../playback/word-views.ts';
import type { Players } from './players.ts';
import { RefusedRun, VertexRun } from './vertex-run.ts';

/** Each column takes a varying of its own, and every WebGL 2 has 15. */
const COLUMNS_PER_RUN = 14;
/** All outputs of so many invocations take at most 15 MB. */
const INVOCATIONS_PER_RUN = 1 << 16;

type FeedbackSource = Pick<Players, 'capture' | 'feedbackPlayerFor'>;

/** Why a vertex shader could not be run. Any other error is thrown on. */
function reasonOf(error: unknown): string {
  if (error instanceof LinkFailure) return `it does not link here (${error.log.split('\n')[0]})`;
  if (error instanceof GlslError) return `its line ${error.line} can't be read (${error.reason})`;
  if (error instanceof RefusedRun) return error.message;
  throw error;
}

/** One instance of a draw, with what its vertex shader gives. Positions are found at once, other outputs when asked. */
export class InspectedDraw {
  readonly vertices: DrawVertices;
  readonly inspection: DrawInspection;
  readonly #players: FeedbackSource;
  readonly #contents: BufferContents;
  readonly #link: Link | null;

  constructor(
    players: FeedbackSource,
    state: ContextState,
    contents: BufferContents,
    ask: DrawAsk,
    extent: 'positions' | 'outputs' = 'outputs',
  ) {
    const link = state.program.value?.link;
    this.#players = players;
    this.#contents = contents;
    // The model moves on, and changes its values in place.
    this.#link = link?.report?.linked
      ? {
          ...link,
          uniforms: new Map([...link.uniforms].map(([name, elements]) => [name, elements.slice()])),
          blockBindings: link.blockBindings.map((binding) => ({ ...binding })),
        }
      : null;
    this.vertices = new DrawVertices(players.capture, state, contents, ask);
    this.inspection = this.vertices.inspect(this.#shade(extent));
  }

  rows(from: number, count: number): VertexRow[] {
    const { invocationOfRow, outputs, clipPositions, rowFlags } = this.inspection;
    const ofRows = [...invocationOfRow.subarray(from, from + count)];
    const wanted = [...new Set(ofRows)].filter((invocation) => invocation >= 0).sort((a, b) => a - b);
    const others = this.#valuesOf(outputs.slice(1), wanted);
    const places = new Map(wanted.map((invocation, place) => [invocation, place]));
    return ofRows.map((invocation, n) => {
      const ran = clipPositions && invocation >= 0 && !(rowFlags[from + n] & ROW.outOfRange);
      return {
        ...this.vertices.rowAt(from + n),
        outputs: ran
          ? [
              [...clipPositions.subarray(invocation * 4, invocation * 4 + 4)],
              ...others[places.get(invocation) as number],
            ]
          : outputs.map(() => null),
      };
    });
  }

  #run(): VertexRun {
    return new VertexRun(
      this.#players.feedbackPlayerFor(this.vertices.context),
      this.vertices,
      this.#link as Link,
      this.#contents,
    );
  }

  /** By wanted invocation, and then by column. */
  #valuesOf(columns: OutputColumn[], wanted: number[]): number[][][] {
    const values = wanted.map((): number[][] => []);
    for (let first = 0; first < columns.length; first += COLUMNS_PER_RUN) {
      const some = columns.slice(first, first + COLUMNS_PER_RUN);
      const { buffer } = this.#run().capture(some, wanted);
      let at = 0;
      for (const ofInvocation of values) {
        for (const { base, components } of some) {
          ofInvocation.push([...new VIEWS[base](buffer, at * 4, components)]);
          at += components;
        }
      }
    }
    return values;
  }

  /** Marks the invocations that give NaN or infinity, and gives a sentence for each output that has such. */
  #markNotFinite(columns: OutputColumn[]): string[] {
    const { faults, invocations } = this.vertices;
    const found = columns.map(() => ({ count: 0, first: 0 }));
    for (let firstColumn = 0; firstColumn < columns.length; firstColumn += COLUMNS_PER_RUN) {
      const some = columns.slice(firstColumn, firstColumn + COLUMNS_PER_RUN);
      for (let from = 0; from === 0 || from < faults.length; from += INVOCATIONS_PER_RUN) {
        const wanted = new Uint32Array(Math.min(INVOCATIONS_PER_RUN, faults.length - from)).map((_, n) => from + n);
        const values = new Float32Array(this.#run().capture(some, wanted).buffer);
        let at = 0;
        for (const invocation of wanted) {
          for (const [n, { base, components }] of some.entries()) {
            let areFinite = true;
            for (const end = at + components; at < end; at++) areFinite &&= Number.isFinite(values[at]);
            if (areFinite || base !== 'float' || faults[invocation] & ROW.outOfRange) continue;
            faults[invocation] |= ROW.notFinite;
            if (found[firstColumn + n].count++ === 0) found[firstColumn + n].first = invocations.vertices[invocation];
          }
        }
      }
    }
    return found.flatMap(({ count, first }, n) => {
      const which =
        count === 1 ? `vertex ${grouped(first)}` : `${grouped(count)} vertices, from vertex ${grouped(first)} on`;
      return count > 0 ? `The output \`${printable(columns[n].name)}\` is NaN or infinite for ${which}.` : [];
    });
  }

  #shade(extent: 'positions' | 'outputs'): Shading {
    const none = { clipPositions: null, outputs: [], notes: [] };
    if (!this.#link) return none;
    let clipPositions: Float32Array;
    try {
      const all = new Uint32Array(this.vertices.faults.length).map((_, invocation) => invocation);
      clipPositions = new Float32Array(this.#run().capture([POSITION], all).buffer);
    } catch (error) {
      return { ...none, notes: [`The vertex shader's outputs are missing: ${reasonOf(error)}.`] };
    }
    if (extent === 'positions') return { clipPositions, outputs: [POSITION], notes: [] };
    const shader = shaderOf(this.#link, 'vertex');
    const { columns, unsized } = otherOutputsOf(shader);
    const notes = [
      ...(mentions(shader, 'gl_ViewID_OVR') ? ['Outputs are those of the first view.'] : []),
      ...unsized.map((name) => `${name} is not shown: its size can't be told from the source.`),
    ];
    try {
      return { clipPositions, outputs: [POSITION, ...columns], notes: [...notes, ...this.#markNotFinite(columns)] };
    } catch (error) {
      return {
        clipPositions,
        outputs: [POSITION],
        notes: [...notes, `Only gl_Position is shown: ${reasonOf(error)}.`],
      };
    }
  }
}
