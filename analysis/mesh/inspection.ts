import type { DrawCall } from '../draws/draw-call.ts';
import type { DrawSetup } from '../draws/draw-setup.ts';
import type { OutputColumn } from '../shaders/vertex-variants.ts';

export interface DrawAsk {
  call: number;
  /** 0 when left out. */
  instance?: number;
  /** Left out, all of a multi-draw's sub-draws follow one another. */
  subDraw?: number;
}

export interface ByteRange {
  /** The buffer's id. */
  buffer: number;
  offset: number;
  length: number;
}

/** What is special about a row, as bits. */
export const ROW = {
  restart: 1,
  /** Its index lies past the end of the element buffer. */
  noIndex: 2,
  /** An input lies past the end of its buffer. */
  outOfRange: 4,
  /** An input or an output is NaN or infinite. */
  notFinite: 8,
  /** It is part of no whole primitive. */
  leftover: 16,
} as const;

/** What is known of a primitive, as bits. One with neither `front` nor `back` has no facing. */
export const PRIMITIVE = { front: 1, back: 2, culled: 4, degenerate: 8, outside: 16 } as const;

export interface DrawFigures {
  /** Those of one instance, without restarts. */
  vertices: number;
  uniqueVertices: number;
  primitives: number;
  /** Triangles with no area and lines with no length. */
  degenerate: number;
  /** Vertices for each unique one. */
  reuse: number;
  /** What the program reads for one vertex, and for one instance. */
  bytesPerVertex: number;
  bytesPerInstance: number;
  indexBytes: number;
  /** The bytes that the same vertices would take with no indices, less those that they take. It can be negative. */
  bytesSavedByIndexing: number;
  instances: number;
  restarts: number;
  leftover: number;
  outOfRange: number;
  notFinite: number;
  front: number;
  back: number;
  culled: number;
  /** Wholly beyond one side of the clip volume. */
  outside: number;
}

export interface DrawProblem {
  /** `error`: GL refuses the draw, or reads what is not there. */
  severity: 'error' | 'note';
  message: string;
}

/**
 * One instance of a draw. A row is one place in the order of drawing: an index, or a vertex of `drawArrays`. An
 * invocation is one run of the vertex shader, which all the rows of a sub-draw that have the same vertex share.
 */
export interface DrawInspection {
  ask: DrawAsk;
  context: number;
  draw: DrawCall;
  setup: DrawSetup;
  /** The sub-draws that the rows hold, by their place in `draw.subDraws`. */
  spans: { subDraw: number; firstRow: number; rows: number }[];
  /** By row, with the base vertex added. NaN for a restart, and where there is no index. */
  vertices: Float64Array;
  /** By row: bits of `ROW`. */
  rowFlags: Uint8Array;
  /** By row; -1 where there is no vertex. */
  invocationOfRow: Int32Array;
  invocations: number;
  /** Four for each invocation, and NaN for one that could not run. Null when the shader could not be run at all. */
  clipPositions: Float32Array | null;
  /** 1, 2 or 3. */
  corners: number;
  /** `corners` rows for each primitive, a triangle's in the order that decides its facing. */
  primitives: Uint32Array;
  /** By primitive: bits of `PRIMITIVE`. */
  primitiveFlags: Uint8Array;
  /** `gl_Position` is the first. Empty when the shader could not be run. */
  outputs: OutputColumn[];
  /** All that this instance reads through each of `setup.slots`, even past the buffer's end. Null for no bytes. */
  touched: (ByteRange | null)[];
  /** The indices of each of `spans`. */
  indexRanges: ByteRange[];
  figures: DrawFigures;
  problems: DrawProblem[];
}

export interface VertexRow {
  row: number;
  subDraw: number;
  /** Null for a restart, and where there is no index. */
  vertex: number | null;
  /** Bits of `ROW`. */
  flags: number;
  indexBytes: ByteRange | null;
  /** One for each of `inputsOf(setup)`. A value has four components, or is null when its bytes are not there. */
  inputs: { value: number[] | null; bytes: ByteRange | null }[];
  /** One for each of the inspection's `outputs`. */
  outputs: (number[] | null)[];
}

/** What the replay can say about draws and buffers. Failures reject with one sentence. */
export interface InspectionService {
  inspectDraw(ask: DrawAsk): Promise<DrawInspection>;
  /** Fewer than `count` at the end of the draw. */
  vertexRows(ask: DrawAsk, from: number, count: number): Promise<VertexRow[]>;
  /** Four for each invocation, as the input at that location gets them; NaN where the bytes are not there. */
  attributeValues(ask: DrawAsk, location: number): Promise<Float32Array>;
  /** A buffer's bytes just after a call, cut at the buffer's end. */
  bufferBytes(range: ByteRange, call: number): Promise<Uint8Array>;
}
