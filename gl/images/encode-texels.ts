import * as GL from '../../core/api/gl.ts';
import { CHANNELS, PIXEL_TYPES, type PixelType, type TextureFormat } from '../../core/api/texture-formats.ts';

export type Texels = InstanceType<(typeof globalThis)[PixelType['array']]>;

/** Each channel's width and position, in bits. */
const BIT_FIELDS: Record<number, [bits: number, shift: number][] | undefined> = {
  [GL.UNSIGNED_SHORT_5_6_5]: [
    [5, 11],
    [6, 5],
    [5, 0],
  ],
  [GL.UNSIGNED_SHORT_4_4_4_4]: [
    [4, 12],
    [4, 8],
    [4, 4],
    [4, 0],
  ],
  [GL.UNSIGNED_SHORT_5_5_5_1]: [
    [5, 11],
    [5, 6],
    [5, 1],
    [1, 0],
  ],
  [GL.UNSIGNED_INT_2_10_10_10_REV]: [
    [10, 0],
    [10, 10],
    [10, 20],
    [2, 30],
  ],
  [GL.UNSIGNED_INT_10F_11F_11F_REV]: [
    [11, 0],
    [11, 11],
    [10, 22],
  ],
};
const LARGEST: Record<number, number> = {
  [GL.BYTE]: 127,
  [GL.UNSIGNED_BYTE]: 255,
  [GL.SHORT]: 32767,
  [GL.UNSIGNED_SHORT]: 65535,
};
const SOURCE_CHANNELS: Record<number, number[] | undefined> = { [GL.ALPHA]: [3], [GL.LUMINANCE_ALPHA]: [0, 3] };

/** The half float for a float's bits. The float came from a half, so nothing is rounded. */
function toHalf(bits: number): number {
  const sign = (bits >>> 16) & 0x8000;
  const exponent = ((bits >>> 23) & 0xff) - 112;
  const fraction = bits & 0x7fffff;
  if (exponent >= 31) return sign | 0x7c00 | (fraction && (fraction >> 13 || 0x200));
  if (exponent > 0) return sign | (exponent << 10) | (fraction >> 13);
  return exponent < -10 ? sign : sign | ((fraction | 0x800000) >> (14 - exponent));
}

/** Three floats that came from an RGB9_E5 texel, packed again. A browser's own packing rounds them wrongly. */
function toSharedExponent(red: number, green: number, blue: number): number {
  const exponent = Math.min(Math.max(Math.floor(Math.log2(Math.max(red, green, blue))) + 16, 0), 31);
  const scale = 2 ** (24 - exponent);
  return (red * scale) | ((green * scale) << 9) | ((blue * scale) << 18) | (exponent << 27);
}

export function newTexels({ format, types: [type] }: TextureFormat, count: number): Texels {
  const { array, packed } = PIXEL_TYPES[type] as PixelType;
  return new globalThis[array](count * (packed ? 1 : (CHANNELS[format] as number)));
}

/** Turns what a shader sampled, four 32-bit values a texel, back into the format's own upload type. */
export function encodeTexels(
  { format, types: [type], sampled }: TextureFormat,
  words: Uint32Array,
  into: Texels,
  firstTexel: number,
): void {
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  if (type === GL.UNSIGNED_INT_5_9_9_9_REV) {
    for (let at = 0; at < words.length; at += 4)
      into[firstTexel + at / 4] = toSharedExponent(floats[at], floats[at + 1], floats[at + 2]);
    return;
  }
  const fields = BIT_FIELDS[type];
  if (fields) {
    for (let at = 0, out = firstTexel; at < words.length; at += 4, out++) {
      for (let channel = 0; channel < fields.length; channel++) {
        const [bits, shift] = fields[channel];
        let value = words[at + channel];
        if (type === GL.UNSIGNED_INT_10F_11F_11F_REV) value = (toHalf(value) & 0x7fff) >> (15 - bits);
        else if (sampled === 'float') value = Math.round(floats[at + channel] * (2 ** bits - 1));
        into[out] |= value << shift;
      }
    }
    return;
  }

  const channels = SOURCE_CHANNELS[format] ?? [0, 1, 2, 3].slice(0, CHANNELS[format]);
  const half = type === GL.HALF_FLOAT || type === GL.HALF_FLOAT_OES;
  const scale = sampled === 'float' ? (LARGEST[type] ?? 0) : 0;
  // Floats are copied as bits, which keeps every NaN as it is.
  const target = type === GL.FLOAT ? new Uint32Array(into.buffer) : into;
  channels.forEach((channel, position) => {
    for (
      let at = channel, out = firstTexel * channels.length + position;
      at < words.length;
      at += 4, out += channels.length
    ) {
      target[out] = half ? toHalf(words[at]) : scale ? Math.round(floats[at] * scale) : words[at];
    }
  });
}
