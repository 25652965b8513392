import type { Rows } from './addressing.ts';

/** The runs of the vertex shader that a draw needs: each sub-draw's vertices once, in ascending order. */
export interface Invocations {
  /** By row; -1 where there is no vertex. */
  ofRow: Int32Array;
  /** By invocation. */
  vertices: Float64Array;
  /** Where the invocations of each span start, and then their number. */
  starts: number[];
}

export function rangeOf(values: Float64Array): [least: number, most: number] {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** Numbers the vertices from `first`, and gives them in that order. */
function numberVertices(vertices: Float64Array, first: number, numbers: Int32Array): ArrayLike<number> {
  const [least, most] = rangeOf(vertices);
  if (least > most) return [];
  if (most - least > vertices.length * 4) {
    const unique = Float64Array.from(new Set(vertices.filter((vertex) => !Number.isNaN(vertex)))).sort();
    const places = new Map<number, number>();
    for (const [place, vertex] of unique.entries()) places.set(vertex, first + place);
    for (let row = 0; row < vertices.length; row++) numbers[row] = places.get(vertices[row]) ?? -1;
    return unique;
  }
  const places = new Int32Array(most - least + 1).fill(-1);
  for (const vertex of vertices) if (vertex >= least) places[vertex - least] = 0;
  const unique = new Float64Array(Math.min(places.length, vertices.length));
  let count = 0;
  for (let n = 0; n < places.length; n++) {
    if (places[n] < 0) continue;
    places[n] = first + count;
    unique[count++] = least + n;
  }
  for (let row = 0; row < vertices.length; row++)
    if (vertices[row] >= least) numbers[row] = places[vertices[row] - least];
  return unique.subarray(0, count);
}

export function listInvocations({ spans, vertices }: Rows): Invocations {
  const ofRow = new Int32Array(vertices.length).fill(-1);
  const starts = [0];
  const lists = spans.map(({ firstRow, rows }, n) => {
    const end = firstRow + rows;
    const unique = numberVertices(vertices.subarray(firstRow, end), starts[n], ofRow.subarray(firstRow, end));
    starts.push(starts[n] + unique.length);
    return unique;
  });
  const all = new Float64Array(starts[lists.length]);
  for (const [n, unique] of lists.entries()) all.set(unique, starts[n]);
  return { ofRow, vertices: all, starts };
}
