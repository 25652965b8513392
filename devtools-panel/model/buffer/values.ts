// From a layout to the values at a byte, and from a value's bytes to its text.

import { type BlockRow, COMPONENT_OF_BASE } from '../../../analysis/buffers/block-rows.ts';
import { type BoundBlock, type Field, ownersOf, type Region } from '../../../analysis/buffers/layout.ts';
import { covers } from '../../../analysis/buffers/ranges.ts';
import { componentBytesOf, isPacked, vertexReader, viewOf } from '../../../analysis/draws/vertex-format.ts';
import * as GL from '../../../core/api/gl.ts';
import { shortestFloat32 } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Value } from './sheet.ts';

const componentName = (component: number, of: number): string => (of > 1 ? `.${'xyzw'[component]}` : '');

export function valueOfField(field: Field, element: number, component: number): Value {
  const { type, normalized, integer, size } = field;
  const length = componentBytesOf(type);
  const packed = isPacked(type);
  const offset = field.offset + element * field.step + (packed ? 0 : component * length);
  return {
    name: `${printable(field.name)}[${element}]${componentName(component, size)}`,
    offset,
    length,
    format: { type, normalized, integer, size: packed ? 4 : 1 },
    component: packed ? component : 0,
    restart: field.indices?.restart,
    color: field.location,
    isRead: field.read ? covers(field.read, offset) : true,
  };
}

export function valuesAtByte(regions: Region[], offset: number): Value[] {
  return ownersOf(regions, offset).map(({ field, element, into }) =>
    valueOfField(field, element, isPacked(field.type) ? into : Math.floor(into / componentBytesOf(field.type))),
  );
}

export function valueOfMember({ offset, isRead }: BoundBlock, row: BlockRow, component: number): Value {
  return {
    name: printable(row.name) + componentName(component, row.offsets.length),
    offset: offset + row.offsets[component],
    length: 4,
    format: { type: COMPONENT_OF_BASE[row.base], size: 1, normalized: false, integer: row.base !== 'float' },
    component: 0,
    isBool: row.base === 'bool',
    color: row.member,
    isRead,
  };
}

/** `bytes` are the value's own. With `digits`, a float is rounded to so many. */
export function valueText({ format, component, isBool, restart }: Value, bytes: Uint8Array, digits?: number): string {
  const components = [0, 0, 0, 0];
  vertexReader(format)(viewOf(bytes), 0, components, 0);
  const value = components[component];
  if (isBool) return String(value !== 0);
  if (value === restart) return 'restart';
  if (Object.is(value, -0)) return '-0';
  if (format.integer || !Number.isFinite(value)) return String(value);
  if (digits === undefined) return String(shortestFloat32(value));
  const magnitude = Math.abs(value);
  if (magnitude >= 1e7 || (magnitude > 0 && magnitude < 1e-3)) return value.toExponential(2);
  return String(Number(magnitude < 1 ? value.toFixed(digits) : value.toPrecision(digits + 1)));
}

const INTEGER_WIDTHS: Record<number, number> = { 1: 4, 2: 6, 4: 11 };
export const FLOAT_WIDTH = 9;

/** The characters that the rounded text of any value of a field needs. */
export function widthOf({ type, normalized, indices }: Field): number {
  if (indices) return type === GL.UNSIGNED_INT ? 10 : 7;
  if (type === GL.FLOAT || type === GL.HALF_FLOAT || normalized) return FLOAT_WIDTH;
  return isPacked(type) ? 4 : INTEGER_WIDTHS[componentBytesOf(type)];
}
