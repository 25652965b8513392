import { mostInstances } from '../draws/draw-call.ts';
import { inputsOf } from '../draws/draw-setup.ts';
import { byteSizeOf, componentBytesOf } from '../draws/vertex-format.ts';
import { readsBuffer } from './addressing.ts';
import { type DrawFigures, type DrawInspection, PRIMITIVE, ROW } from './inspection.ts';

type Counted = Pick<DrawInspection, 'draw' | 'setup' | 'spans' | 'rowFlags' | 'primitiveFlags'>;

/** Gives a function that counts the entries that have any of some bits. */
function counterOf(flags: Uint8Array): (bits: number) => number {
  const tally = new Uint32Array(256);
  for (const value of flags) tally[value]++;
  const present = [...tally.keys()].filter((value) => tally[value] > 0);
  return (bits) => present.reduce((sum, value) => sum + (value & bits ? tally[value] : 0), 0);
}

export function figuresOf({ draw, setup, spans, rowFlags, primitiveFlags }: Counted, unique: number): DrawFigures {
  const [rows, primitives] = [counterOf(rowFlags), counterOf(primitiveFlags)];
  const bytesRead = (instanced: boolean): number =>
    inputsOf(setup)
      .filter((slot) => readsBuffer(slot) && slot.divisor.value > 0 === instanced)
      .reduce((sum, { pointer }) => sum + byteSizeOf(pointer), 0);
  const vertices = rowFlags.length - rows(ROW.restart | ROW.noIndex);
  const indexBytes = draw.indexType === null ? 0 : rowFlags.length * componentBytesOf(draw.indexType);
  return {
    vertices,
    uniqueVertices: unique,
    primitives: primitiveFlags.length,
    degenerate: primitives(PRIMITIVE.degenerate),
    reuse: unique && vertices / unique,
    bytesPerVertex: bytesRead(false),
    bytesPerInstance: bytesRead(true),
    indexBytes,
    bytesSavedByIndexing: draw.indexType === null ? 0 : (vertices - unique) * bytesRead(false) - indexBytes,
    instances: mostInstances(spans.map(({ subDraw }) => draw.subDraws[subDraw])),
    restarts: rows(ROW.restart),
    leftover: rows(ROW.leftover),
    outOfRange: rows(ROW.outOfRange | ROW.noIndex),
    notFinite: rows(ROW.notFinite),
    front: primitives(PRIMITIVE.front),
    back: primitives(PRIMITIVE.back),
    culled: primitives(PRIMITIVE.culled),
    outside: primitives(PRIMITIVE.outside),
  };
}
