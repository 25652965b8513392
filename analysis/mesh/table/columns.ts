// What the table, the CSV and the JSON of a draw share.
import { componentsOfSlot, inputsOf, nameOfSlot } from '../../draws/draw-setup.ts';
import { type DrawInspection, type InspectionService, PRIMITIVE, ROW, type VertexRow } from '../inspection.ts';

export type RowPages = AsyncIterable<VertexRow[]> | Iterable<VertexRow[]>;

const PAGE_ROWS = 1 << 14;

/** The rows from `from` up to `end`. The next page is on its way while one is being used. */
export async function* rowPages(
  service: Pick<InspectionService, 'vertexRows'>,
  { ask, vertices }: DrawInspection,
  from = 0,
  end = vertices.length,
): AsyncGenerator<VertexRow[]> {
  const pageAt = (row: number): Promise<VertexRow[]> | undefined => {
    const page = row < end ? service.vertexRows(ask, row, Math.min(PAGE_ROWS, end - row)) : undefined;
    // A reader that stops early never waits for it.
    page?.catch(() => {});
    return page;
  };
  for (let row = from, next = pageAt(row); next; row += PAGE_ROWS) {
    const page = await next;
    next = pageAt(row + PAGE_ROWS);
    yield page;
  }
}

/** An input or an output of the vertex shader. */
export interface ValueColumn {
  name: string;
  components: number;
  valueIn(row: VertexRow): number[] | null;
}

/** The inputs, and then the outputs. */
export const valueColumns = ({ setup, outputs }: DrawInspection): ValueColumn[] => [
  ...inputsOf(setup).map((slot, n) => ({
    name: nameOfSlot(slot),
    components: componentsOfSlot(slot),
    valueIn: (row: VertexRow) => row.inputs[n].value,
  })),
  ...outputs.map(({ name, components }, n) => ({ name, components, valueIn: (row: VertexRow) => row.outputs[n] })),
];

/** Text that parses to the very same number. */
export const exactNumber = (value: number): string => (value === 0 && 1 / value < 0 ? '-0' : String(value));

const namesOf =
  (names: [bit: number, name: string][]) =>
  (flags: number): string[] =>
    flags ? names.filter(([bit]) => flags & bit).map(([, name]) => name) : [];

export const rowMarks = namesOf([
  [ROW.restart, 'restart'],
  [ROW.noIndex, 'no index'],
  [ROW.outOfRange, 'out of range'],
  [ROW.notFinite, 'not finite'],
  [ROW.leftover, 'leftover'],
]);

export const primitiveMarks = namesOf(Object.entries(PRIMITIVE).map(([name, bit]) => [bit, name]));

/** The rows of one primitive's corners. */
export const cornerRows = ({ primitives, corners }: DrawInspection, primitive: number): number[] =>
  Array.from(primitives.subarray(primitive * corners, (primitive + 1) * corners));
