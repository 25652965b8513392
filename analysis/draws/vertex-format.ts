import * as GL from '../../core/api/gl.ts';

/** How the bytes of one attribute of one vertex become numbers. */
export interface VertexFormat {
  size: number;
  type: number;
  normalized: boolean;
  /** From `vertexAttribIPointer`: the numbers stay whole. */
  integer: boolean;
}

export function halfToFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

interface ComponentType {
  bytes: number;
  /** The value that normalizes to 1. A float has none. */
  one?: number;
  read(view: DataView, at: number): number;
}

const COMPONENT_TYPES: Record<number, ComponentType | undefined> = {
  [GL.BYTE]: { bytes: 1, one: 2 ** 7 - 1, read: (view, at) => view.getInt8(at) },
  [GL.UNSIGNED_BYTE]: { bytes: 1, one: 2 ** 8 - 1, read: (view, at) => view.getUint8(at) },
  [GL.SHORT]: { bytes: 2, one: 2 ** 15 - 1, read: (view, at) => view.getInt16(at, true) },
  [GL.UNSIGNED_SHORT]: { bytes: 2, one: 2 ** 16 - 1, read: (view, at) => view.getUint16(at, true) },
  [GL.INT]: { bytes: 4, one: 2 ** 31 - 1, read: (view, at) => view.getInt32(at, true) },
  [GL.UNSIGNED_INT]: { bytes: 4, one: 2 ** 32 - 1, read: (view, at) => view.getUint32(at, true) },
  [GL.HALF_FLOAT]: { bytes: 2, read: (view, at) => halfToFloat(view.getUint16(at, true)) },
  [GL.FLOAT]: { bytes: 4, read: (view, at) => view.getFloat32(at, true) },
};

export const isPacked = (type: number): boolean =>
  type === GL.INT_2_10_10_10_REV || type === GL.UNSIGNED_INT_2_10_10_10_REV;

/** 0 for a type that GL does not take. */
export const componentBytesOf = (type: number): number => COMPONENT_TYPES[type]?.bytes ?? (isPacked(type) ? 4 : 0);

export const byteSizeOf = ({ size, type }: VertexFormat): number =>
  componentBytesOf(type) * (isPacked(type) ? 1 : size);

/** Writes the four components that a `vec4`, `ivec4` or `uvec4` input gets from the bytes at `at`. */
export type VertexReader = (view: DataView, at: number, out: { [n: number]: number }, outAt: number) => void;

function packedReader({ type, normalized }: VertexFormat): VertexReader {
  const signed = type === GL.INT_2_10_10_10_REV;
  return (view, at, out, outAt) => {
    const word = view.getUint32(at, true);
    for (let n = 0; n < 4; n++) {
      const bits = n === 3 ? 2 : 10;
      const atTop = word << (32 - bits - 10 * n);
      const value = signed ? atTop >> (32 - bits) : atTop >>> (32 - bits);
      out[outAt + n] = normalized ? Math.fround(Math.max(value / (2 ** (signed ? bits - 1 : bits) - 1), -1)) : value;
    }
  };
}

export function vertexReader(format: VertexFormat): VertexReader {
  if (isPacked(format.type)) return packedReader(format);
  const { size, normalized, integer } = format;
  const { bytes, one, read } = COMPONENT_TYPES[format.type] as ComponentType;
  const convert = (value: number): number =>
    integer ? value : Math.fround(normalized && one ? Math.max(value / one, -1) : value);
  return (view, at, out, outAt) => {
    for (let n = 0; n < 4; n++) out[outAt + n] = n < size ? convert(read(view, at + n * bytes)) : n === 3 ? 1 : 0;
  };
}

/** Reads indices of one type. Null for a type that is no index type. */
export function indexTypeOf(type: number): (ComponentType & { restart: number }) | null {
  const component = COMPONENT_TYPES[type];
  const isIndex = type === GL.UNSIGNED_BYTE || type === GL.UNSIGNED_SHORT || type === GL.UNSIGNED_INT;
  return isIndex && component ? { ...component, restart: component.one as number } : null;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
