import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import { asEnum, asFloat, asLiteral, asName, asNumber, type Decoded } from './decoded.ts';

type Decoder = (value: number) => Decoded;

/** The enums go on past TEXTURE31, where their numbers have other names. */
export function asTextureUnit(value: number): Decoded {
  const unit = value - GL.TEXTURE0;
  return unit >= 0 && unit < 256 ? asName(`TEXTURE${unit}`) : asEnum(value);
}

/** What kind of number a `pname` stands for, by the pattern of its name. The first match counts. */
const DECODERS: [pname: RegExp, decode: Decoder][] = [
  [/^(MAX|MIN)_/, asNumber],
  [/^ACTIVE_TEXTURE$/, asTextureUnit],
  [/^UNPACK_(FLIP_Y|PREMULTIPLY_ALPHA)_WEBGL$/, (value) => asLiteral(value !== 0)],
  [/^BLEND_(SRC|DST)_|^STENCIL_.*(FAIL|PASS)$/, (value) => asEnum(value, 'factor')],
  [/^STENCIL_.*MASK$/, (value) => ({ kind: 'bits', value: value >>> 0 })],
  [/_(FILTER|WRAP_[STR]|FUNC|HINT|TYPE|USAGE|FORMATS?|ENCODING|CUBE_MAP_FACE|MODE(_EXT|_WEBGL)?)$/, asEnum],
  [/^(BLEND_EQUATION|FRONT_FACE|READ_BUFFER|DRAW_BUFFER\d|SYNC_(STATUS|CONDITION)|CLIP_ORIGIN)/, asEnum],
  [/^(PROVOKING_VERTEX|UNPACK_COLORSPACE_CONVERSION)_WEBGL$/, asEnum],
];

const decoders = new Map<number, Decoder>();

/** The meaning of a number that is set, or asked for, under a `pname`. */
export function decodeParameter(pname: number, value: number): Decoded {
  if (!Number.isInteger(value)) return asFloat(value);
  let decode = decoders.get(pname);
  if (!decode) {
    const name = enumName(pname);
    decode = DECODERS.find(([pattern]) => pattern.test(name))?.[1] ?? asNumber;
    decoders.set(pname, decode);
  }
  return decode(value);
}
