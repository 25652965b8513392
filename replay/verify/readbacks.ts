import { areNumbersClose, whereFar } from '../../analysis/diff/closeness.ts';
import { argumentsOf } from '../../core/api/arguments.ts';
import * as GL from '../../core/api/gl.ts';
import { CHANNELS } from '../../core/api/texture-formats.ts';
import { viewAs } from '../../core/format/data-view.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Infinity
      : exponent
        ? (1 + fraction) * 2 ** (exponent - 15)
        : fraction * 2 ** -14;
  return bits >> 15 ? -size : size;
}

/** Whether what a call read back differs from the page's only as two drivers' results do. */
export function isReadbackClose(record: TapeRecord, seen: Data, replayed: Uint8Array): boolean {
  const { width, height, format, type } = argumentsOf(record);
  const isHalf = type === GL.HALF_FLOAT || type === GL.HALF_FLOAT_OES;
  const isFloat = isHalf || seen.type === 'Float32Array';
  // Integers, and the bytes of a buffer, may be ids or counts.
  if (!isFloat && (type !== GL.UNSIGNED_BYTE || (format !== GL.RGBA && format !== GL.RGB))) return false;
  const [a, b] = [seen.bytes, replayed].map((bytes) => {
    if (isHalf) return Float32Array.from(viewAs('Uint16Array', bytes) as Uint16Array, halfFloat);
    return isFloat ? (viewAs('Float32Array', bytes) as Float32Array) : bytes;
  });
  const isPicture = CHANNELS[format] === 4 && a.length === width * height * 4;
  return isPicture ? !whereFar({ width, height, values: a }, { width, height, values: b }) : areNumbersClose(a, b);
}
