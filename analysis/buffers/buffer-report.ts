import type { BufferWrite } from './history.ts';
import type { Layout } from './layout.ts';
import type { Range } from './ranges.ts';

/** What one draw, or one sub-draw, reads of a buffer. The range may run past the buffer's end. */
export interface BufferRead extends Range {
  call: number;
  subDraw?: number;
  as: 'attributes' | 'indices' | 'uniforms';
  /** The inputs, the index type or the block. */
  name: string;
  /** False when the indices were not looked at, and the range is all that the pointers could reach. */
  isExact: boolean;
}

/** What the whole capture does with a buffer. */
export interface BufferTraffic {
  buffer: number;
  writes: BufferWrite[];
  reads: BufferRead[];
  /** By frame: the bytes that the page sent with `bufferData` and `bufferSubData`. */
  uploaded: number[];
}

export type LayoutSource =
  | { kind: 'draw'; call: number }
  | { kind: 'vertexArray'; id: number }
  | { kind: 'program'; id: number }
  | { kind: 'upload'; type: string }
  | { kind: 'none' };

/** A buffer just after a call. */
export interface BufferReport {
  buffer: number;
  call: number;
  byteLength: number;
  /** Null until the first `bufferData`. */
  usage: number | null;
  /** A place in the traffic's `writes`, or -1. */
  lastWrite: number;
  layout: Layout;
  source: LayoutSource;
}

/** What a write changed. */
export interface BufferChange {
  write: BufferWrite;
  /** The bytes that differ, and those that the buffer grew by. */
  bytes: number;
  /** The buffer's size before it. */
  lengthBefore: number;
  /** In order. Near ones are joined, so that there are at most about a thousand. */
  ranges: Range[];
}

export const PAGE_BYTES = 4096;

export interface BufferPage {
  bytes: Uint8Array;
  /** The same bytes before the last write, where that write reached this page. */
  before?: Uint8Array;
}

export interface BufferService {
  bufferTraffic(buffer: number): Promise<BufferTraffic>;
  bufferReport(buffer: number, call: number): Promise<BufferReport>;
  /** Of the last write up to a call; null when there is none. */
  bufferChange(buffer: number, call: number): Promise<BufferChange | null>;
  /** By page number. */
  bufferPages(buffer: number, call: number, pages: number[]): Promise<Map<number, BufferPage>>;
}
