import type { BufferContents } from '../../analysis/buffers/contents.ts';
import { DrawVertices, type Shading } from '../../analysis/mesh/draw-vertices.ts';
import { type DrawAsk, type DrawInspection, ROW, type VertexRow } from '../../analysis/mesh/inspection.ts';
import { shaderOf } from '../../analysis/shaders/sources.ts';
import { type OutputColumn, otherOutputsOf, POSITION } from '../../analysis/shaders/vertex-variants.ts';
import { GlslError } from '../../core/glsl/language/glsl-error.ts';
import { mentions } from '../../core/glsl/shader.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { Link } from '../../core/state/model/objects.ts';
import { LinkFailure } from '../../gl/context/programs.ts';
import { VIEWS } from '../playback/word-views.ts';
import type { Players } from './players.ts';
import { RefusedRun, VertexRun } from './vertex-run.ts';

/** Each column takes a varying of its own, and every WebGL 2 has 15. */
const COLUMNS_PER_RUN = 14;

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
  readonly #players: Players;
  readonly #contents: BufferContents;
  readonly #link: Link | null;

  constructor(players: Players, state: ContextState, contents: BufferContents, ask: DrawAsk) {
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
    this.inspection = this.vertices.inspect(this.#shade());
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

  #shade(): Shading {
    const none = { clipPositions: null, outputs: [], notes: [] };
    if (!this.#link) return none;
    let clipPositions: Float32Array;
    try {
      const all = new Uint32Array(this.vertices.faults.length).map((_, invocation) => invocation);
      clipPositions = new Float32Array(this.#run().capture([POSITION], all).buffer);
    } catch (error) {
      return { ...none, notes: [`The vertex shader's outputs are missing: ${reasonOf(error)}.`] };
    }
    const shader = shaderOf(this.#link, 'vertex');
    const { columns, unsized } = otherOutputsOf(shader);
    const notes = [
      ...(mentions(shader, 'gl_ViewID_OVR') ? ['Outputs are those of the first view.'] : []),
      ...unsized.map((name) => `${name} is not shown: its size can't be told from the source.`),
    ];
    try {
      this.#valuesOf(columns, []);
      return { clipPositions, outputs: [POSITION, ...columns], notes };
    } catch (error) {
      return {
        clipPositions,
        outputs: [POSITION],
        notes: [...notes, `Only gl_Position is shown: ${reasonOf(error)}.`],
      };
    }
  }
}
