import type { DrawVertices } from '../../analysis/mesh/draw-vertices.ts';
import { ROW } from '../../analysis/mesh/inspection.ts';

const MOST_POINTS = 1 << 18;
/** Running a few vertices that the draw skips costs less than another draw. */
const WIDEST_GAP = 64;
const LAST_VERTEX = 2 ** 31 - 2;

/** Draws of points that fill one feedback buffer. */
export interface PointBatch {
  runs: { subDraw: number; first: number; count: number }[];
  points: number;
  /** Pairs: a place among the wanted invocations, and its point. */
  places: number[];
}

/** Covers some invocations, given in ascending order, but for those whose inputs are not there. */
export function* pointBatches(
  { rows, invocations, faults }: DrawVertices,
  wanted: ArrayLike<number>,
): Generator<PointBatch> {
  let batch: PointBatch = { runs: [], points: 0, places: [] };
  for (let place = 0, span = 0; place < wanted.length; place++) {
    const invocation = wanted[place];
    const vertex = invocations.vertices[invocation];
    if (faults[invocation] & ROW.outOfRange || vertex < 0 || vertex > LAST_VERTEX) continue;
    while (invocation >= invocations.starts[span + 1]) span++;
    if (batch.points >= MOST_POINTS) {
      yield batch;
      batch = { runs: [], points: 0, places: [] };
    }
    const { subDraw } = rows.spans[span];
    let run = batch.runs.at(-1);
    if (run?.subDraw !== subDraw || vertex - run.first - run.count > WIDEST_GAP) {
      run = { subDraw, first: vertex, count: 0 };
      batch.runs.push(run);
    }
    batch.points += vertex + 1 - run.first - run.count;
    run.count = vertex + 1 - run.first;
    batch.places.push(place, batch.points - 1);
  }
  if (batch.points > 0) yield batch;
}
