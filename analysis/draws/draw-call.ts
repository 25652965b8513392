import { argumentsOf } from '../../core/api/arguments.ts';
import type { ParamName } from '../../core/api/functions.ts';
import { numbersOf } from '../../core/format/data-view.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';

export interface SubDraw {
  /** The first vertex; or, with indices, the first index's offset in bytes. */
  start: number;
  count: number;
  instances: number;
  baseVertex: number;
  baseInstance: number;
}

/** Any of the draw functions, in one shape. */
export interface DrawCall {
  name: string;
  mode: number;
  /** Null for a draw with no indices. */
  indexType: number | null;
  isMulti: boolean;
  isInstanced: boolean;
  /** The bounds that `drawRangeElements` promises. */
  bounds: [start: number, end: number] | null;
  /** One, but for a multi-draw. */
  subDraws: SubDraw[];
}

type ListName = 'firsts' | 'offsets' | 'counts' | 'instanceCounts' | 'baseVertices' | 'baseInstances';

/** For a record whose category is `draw`. */
export function drawCallOf({ fn, args }: TapeRecord): DrawCall {
  const given = argumentsOf<number | Data | null>({ fn, args });
  const isMulti = 'drawcount' in given;
  const valuesOf = (single: ParamName, list: ListName): number[] | undefined => {
    if (single in given) return [given[single] as number];
    const data = given[`${list}List`] as Data | null | undefined;
    // A list that starts elsewhere was too short for its offset, and GL refused the call.
    return data === undefined ? undefined : data?.start === given[`${list}Offset`] ? numbersOf(data as Data) : [];
  };
  const starts = valuesOf('first', 'firsts') ?? valuesOf('offset', 'offsets') ?? [];
  const counts = valuesOf('count', 'counts') ?? [];
  const instances = valuesOf('instanceCount', 'instanceCounts');
  const baseVertices = valuesOf('baseVertex', 'baseVertices');
  const baseInstances = valuesOf('baseInstance', 'baseInstances');
  const lengths = [starts, counts, instances, baseVertices, baseInstances].flatMap((list) => list?.length ?? []);
  return {
    name: fn.name,
    mode: given.mode as number,
    indexType: (given.type as number | undefined) ?? null,
    isMulti,
    isInstanced: instances !== undefined,
    bounds: 'start' in given ? [given.start as number, given.end as number] : null,
    subDraws: Array.from({ length: Math.min(isMulti ? (given.drawcount as number) : 1, ...lengths) }, (_, n) => ({
      start: starts[n],
      count: counts[n],
      instances: instances?.[n] ?? 1,
      baseVertex: baseVertices?.[n] ?? 0,
      baseInstance: baseInstances?.[n] ?? 0,
    })),
  };
}

export const mostInstances = (subDraws: SubDraw[]): number =>
  subDraws.reduce((most, { instances }) => Math.max(most, instances), 0);
