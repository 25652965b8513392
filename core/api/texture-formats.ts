import * as GL from './gl.ts';

export interface TextureFormat {
  /** The `format` of an upload. */
  format: number;
  /** The `type`s that an upload may have. The first holds the texels without loss. */
  types: number[];
  /** What a shader gets when it samples the texture. */
  sampled: 'float' | 'int' | 'uint';
  srgb?: true;
  /** The extension without which the format does not exist. */
  needs?: string;
}

export const CHANNELS: Record<number, number | undefined> = {
  [GL.RED]: 1,
  [GL.RED_INTEGER]: 1,
  [GL.ALPHA]: 1,
  [GL.LUMINANCE]: 1,
  [GL.DEPTH_COMPONENT]: 1,
  [GL.DEPTH_STENCIL]: 1,
  [GL.RG]: 2,
  [GL.RG_INTEGER]: 2,
  [GL.LUMINANCE_ALPHA]: 2,
  [GL.RGB]: 3,
  [GL.RGB_INTEGER]: 3,
  [GL.SRGB]: 3,
  [GL.RGBA]: 4,
  [GL.RGBA_INTEGER]: 4,
  [GL.SRGB_ALPHA_EXT]: 4,
};

export interface PixelType {
  array: 'Int8Array' | 'Uint8Array' | 'Int16Array' | 'Uint16Array' | 'Int32Array' | 'Uint32Array' | 'Float32Array';
  bytes: number;
  /** One value holds the whole pixel. */
  packed?: true;
}

const short: PixelType = { array: 'Uint16Array', bytes: 2 };
const packedShort: PixelType = { ...short, packed: true };
const packedInt: PixelType = { array: 'Uint32Array', bytes: 4, packed: true };

export const PIXEL_TYPES: Record<number, PixelType | undefined> = {
  [GL.BYTE]: { array: 'Int8Array', bytes: 1 },
  [GL.UNSIGNED_BYTE]: { array: 'Uint8Array', bytes: 1 },
  [GL.SHORT]: { array: 'Int16Array', bytes: 2 },
  [GL.UNSIGNED_SHORT]: short,
  [GL.HALF_FLOAT]: short,
  [GL.HALF_FLOAT_OES]: short,
  [GL.INT]: { array: 'Int32Array', bytes: 4 },
  [GL.UNSIGNED_INT]: { array: 'Uint32Array', bytes: 4 },
  [GL.FLOAT]: { array: 'Float32Array', bytes: 4 },
  [GL.UNSIGNED_SHORT_5_6_5]: packedShort,
  [GL.UNSIGNED_SHORT_4_4_4_4]: packedShort,
  [GL.UNSIGNED_SHORT_5_5_5_1]: packedShort,
  [GL.UNSIGNED_INT_2_10_10_10_REV]: packedInt,
  [GL.UNSIGNED_INT_10F_11F_11F_REV]: packedInt,
  [GL.UNSIGNED_INT_5_9_9_9_REV]: packedInt,
  [GL.UNSIGNED_INT_24_8]: packedInt,
  [GL.FLOAT_32_UNSIGNED_INT_24_8_REV]: { ...packedInt, bytes: 8 },
};

/** Zero for a format or type that GL does not know. */
export function bytesPerPixel(format: number, type: number): number {
  const pixelType = PIXEL_TYPES[type];
  return pixelType ? pixelType.bytes * (pixelType.packed ? 1 : (CHANNELS[format] ?? 0)) : 0;
}

const PLAIN = [GL.RED, GL.RG, GL.RGB, GL.RGBA];
const INTEGER = [GL.RED_INTEGER, GL.RG_INTEGER, GL.RGB_INTEGER, GL.RGBA_INTEGER];

/** The formats of one to four channels that differ in nothing else. */
const family = (
  sized: number[],
  sampled: TextureFormat['sampled'],
  types: number[],
  needs?: string,
): Record<number, TextureFormat> =>
  Object.fromEntries(
    sized.map((name, n) => [name, { format: (sampled === 'float' ? PLAIN : INTEGER)[n], types, sampled, needs }]),
  );
const one = (format: number, ...types: number[]): TextureFormat => ({ format, types, sampled: 'float' });

export const SIZED_FORMATS: Record<number, TextureFormat | undefined> = {
  ...family([GL.R8, GL.RG8, GL.RGB8, GL.RGBA8], 'float', [GL.UNSIGNED_BYTE]),
  ...family([GL.R8_SNORM, GL.RG8_SNORM, GL.RGB8_SNORM, GL.RGBA8_SNORM], 'float', [GL.BYTE]),
  ...family([GL.R16F, GL.RG16F, GL.RGB16F, GL.RGBA16F], 'float', [GL.HALF_FLOAT, GL.FLOAT]),
  ...family([GL.R32F, GL.RG32F, GL.RGB32F, GL.RGBA32F], 'float', [GL.FLOAT]),
  ...family([GL.R8UI, GL.RG8UI, GL.RGB8UI, GL.RGBA8UI], 'uint', [GL.UNSIGNED_BYTE]),
  ...family([GL.R16UI, GL.RG16UI, GL.RGB16UI, GL.RGBA16UI], 'uint', [GL.UNSIGNED_SHORT]),
  ...family([GL.R32UI, GL.RG32UI, GL.RGB32UI, GL.RGBA32UI], 'uint', [GL.UNSIGNED_INT]),
  ...family([GL.R8I, GL.RG8I, GL.RGB8I, GL.RGBA8I], 'int', [GL.BYTE]),
  ...family([GL.R16I, GL.RG16I, GL.RGB16I, GL.RGBA16I], 'int', [GL.SHORT]),
  ...family([GL.R32I, GL.RG32I, GL.RGB32I, GL.RGBA32I], 'int', [GL.INT]),
  ...family([GL.R16_EXT, GL.RG16_EXT, GL.RGB16_EXT, GL.RGBA16_EXT], 'float', [GL.UNSIGNED_SHORT], 'EXT_texture_norm16'),
  ...family(
    [GL.R16_SNORM_EXT, GL.RG16_SNORM_EXT, GL.RGB16_SNORM_EXT, GL.RGBA16_SNORM_EXT],
    'float',
    [GL.SHORT],
    'EXT_texture_norm16',
  ),
  [GL.SRGB8]: { ...one(GL.RGB, GL.UNSIGNED_BYTE), srgb: true },
  [GL.SRGB8_ALPHA8]: { ...one(GL.RGBA, GL.UNSIGNED_BYTE), srgb: true },
  [GL.RGB565]: one(GL.RGB, GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT_5_6_5),
  [GL.RGBA4]: one(GL.RGBA, GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT_4_4_4_4),
  [GL.RGB5_A1]: one(GL.RGBA, GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT_5_5_5_1, GL.UNSIGNED_INT_2_10_10_10_REV),
  [GL.RGB10_A2]: one(GL.RGBA, GL.UNSIGNED_INT_2_10_10_10_REV),
  [GL.RGB10_A2UI]: { format: GL.RGBA_INTEGER, types: [GL.UNSIGNED_INT_2_10_10_10_REV], sampled: 'uint' },
  [GL.R11F_G11F_B10F]: one(GL.RGB, GL.UNSIGNED_INT_10F_11F_11F_REV, GL.HALF_FLOAT, GL.FLOAT),
  [GL.RGB9_E5]: one(GL.RGB, GL.UNSIGNED_INT_5_9_9_9_REV, GL.HALF_FLOAT, GL.FLOAT),
  [GL.DEPTH_COMPONENT16]: one(GL.DEPTH_COMPONENT, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT),
  [GL.DEPTH_COMPONENT24]: one(GL.DEPTH_COMPONENT, GL.UNSIGNED_INT),
  [GL.DEPTH_COMPONENT32F]: one(GL.DEPTH_COMPONENT, GL.FLOAT),
  [GL.DEPTH24_STENCIL8]: one(GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8),
  [GL.DEPTH32F_STENCIL8]: one(GL.DEPTH_STENCIL, GL.FLOAT_32_UNSIGNED_INT_24_8_REV),
};

const COLORS = [GL.RGBA, GL.RGB, GL.LUMINANCE_ALPHA, GL.LUMINANCE, GL.ALPHA];

/** Formats that take their size from the upload's type. Those that need an extension are WebGL 1's alone. */
const UNSIZED_FORMATS: TextureFormat[] = [
  ...COLORS.flatMap((format) => [
    one(format, GL.UNSIGNED_BYTE),
    { ...one(format, GL.FLOAT), needs: 'OES_texture_float' },
    { ...one(format, GL.HALF_FLOAT_OES), needs: 'OES_texture_half_float' },
  ]),
  one(GL.RGB, GL.UNSIGNED_SHORT_5_6_5),
  one(GL.RGBA, GL.UNSIGNED_SHORT_4_4_4_4),
  one(GL.RGBA, GL.UNSIGNED_SHORT_5_5_5_1),
  ...[GL.SRGB, GL.SRGB_ALPHA_EXT].map(
    (format): TextureFormat => ({ ...one(format, GL.UNSIGNED_BYTE), srgb: true, needs: 'EXT_sRGB' }),
  ),
  ...[
    one(GL.DEPTH_COMPONENT, GL.UNSIGNED_SHORT),
    one(GL.DEPTH_COMPONENT, GL.UNSIGNED_INT),
    one(GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8),
  ].map((format) => ({ ...format, needs: 'WEBGL_depth_texture' })),
];

/** The format of an image made with this internal format and upload type. Undefined for a compressed one. */
export function textureFormatOf(internalformat: number, type: number): TextureFormat | undefined {
  return (
    SIZED_FORMATS[internalformat] ??
    UNSIZED_FORMATS.find(({ format, types }) => format === internalformat && types[0] === type)
  );
}

export const hasDepth = ({ format }: TextureFormat): boolean =>
  format === GL.DEPTH_COMPONENT || format === GL.DEPTH_STENCIL;
