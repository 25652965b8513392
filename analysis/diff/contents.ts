// Where the vertices, indices or texels of two draws first differ. Each function gives a sentence for each side.

import { equalBytes } from '../../core/format/hash.ts';
import type { AttributePointer } from '../../core/state/model/objects.ts';
import { plural, shortestFloat32 } from '../../core/text/numbers.ts';
import { byteSizeOf, indexTypeOf, vertexReader, viewOf } from '../draws/vertex-format.ts';
import { differingTexels } from '../images/difference.ts';
import type { ImageContents } from '../images/texels.ts';
import type { Both } from './both.ts';
import { areFloatsClose } from './closeness.ts';

/** A list of items that is read on demand. */
interface Items {
  count: number;
  textAt(index: number): string;
  /** The byte at which an item starts. */
  placeOf(index: number): number;
  /** Equal for equal items, and quicker than their text. */
  valuesAt(index: number): ArrayLike<number>;
}

function firstDifference(
  noun: string,
  [a, b]: Both<Items>,
  agree: (a: number, b: number) => boolean = Object.is,
): Both<string> | undefined {
  for (let index = 0; index < Math.min(a.count, b.count); index++) {
    const [left, right] = [a.valuesAt(index), b.valuesAt(index)];
    let n = 0;
    while (n < left.length && agree(left[n], right[n])) n++;
    if (n < left.length)
      return [a, b].map(
        (side) => `${noun} ${index}, at byte ${side.placeOf(index)}: ${side.textAt(index)}`,
      ) as Both<string>;
  }
  return a.count === b.count ? undefined : [`ends before ${noun} ${a.count}`, `ends before ${noun} ${b.count}`];
}

export function compareVertices(
  sides: Both<{ pointer: AttributePointer; bytes: Uint8Array }>,
  tolerant: boolean,
): Both<string> | undefined {
  // Where the bytes agree, any difference is the pointer's, which is among the state.
  if (equalBytes(sides[0].bytes, sides[1].bytes)) return undefined;
  const items = sides.map(({ pointer, bytes }): Items => {
    const [view, read, size] = [viewOf(bytes), vertexReader(pointer), byteSizeOf(pointer)];
    const step = pointer.stride || size;
    const values = [0, 0, 0, 0];
    const placeOf = (index: number): number => pointer.offset + index * step;
    const valuesAt = (index: number): number[] => {
      read(view, placeOf(index), values, 0);
      return values;
    };
    return {
      count: Math.max(Math.floor((bytes.length - pointer.offset - size) / step) + 1, 0),
      placeOf,
      valuesAt,
      textAt: (index) =>
        `[${valuesAt(index)
          .slice(0, pointer.size)
          .map((value) => (pointer.integer ? value : shortestFloat32(value)))
          .join(', ')}]`,
    };
  });
  // Transform feedback may have written them.
  return firstDifference(
    'vertex',
    items as Both<Items>,
    tolerant && !sides[0].pointer.integer ? areFloatsClose : undefined,
  );
}

export function compareIndices(
  sides: Both<{ type: number; start: number; count: number; bytes: Uint8Array }>,
): Both<string> | undefined {
  // A differing count is among the call's arguments.
  const most = Math.min(sides[0].count, sides[1].count);
  const items = sides.map(({ type, start, bytes }): Items => {
    const [view, { bytes: size = 1, read = () => 0 }] = [viewOf(bytes), indexTypeOf(type) ?? {}] as const;
    const placeOf = (index: number): number => start + index * size;
    const count = start < 0 ? 0 : Math.max(Math.min(most, Math.floor((bytes.length - start) / size)), 0);
    return {
      count,
      placeOf,
      valuesAt: (index) => [read(view, placeOf(index))],
      textAt: (index) => String(read(view, placeOf(index))),
    };
  });
  return firstDifference('index', items as Both<Items>);
}

/** For images of one size. */
export function compareTexels(images: Both<ImageContents>): Both<string> | undefined {
  const differing = differingTexels(images[0].values, images[1].values);
  const first = differing.indexOf(1);
  if (first < 0) return undefined;
  const { width, height } = images[0];
  const count = differing.reduce((sum, each) => sum + each, 0);
  const place = `texel ${first % width}, ${height - 1 - Math.floor(first / width)}, one of ${plural(count, 'texel')}`;
  return images.map(
    ({ values, facts }) =>
      `${place}: [${Array.from(values.subarray(first * 4, first * 4 + facts.channels), shortestFloat32).join(', ')}]`,
  ) as Both<string>;
}
