import {
  answer,
  bool,
  bytes,
  dataLength,
  dataOffset,
  floatSetting,
  glenum,
  image,
  int,
  intptr,
  intSetting,
  optional,
  pixels,
  sampler,
  texture,
  uint,
} from './kinds.ts';
import {
  bind,
  copy,
  create,
  getter,
  inFamily,
  type Params,
  type Row,
  remove,
  setting,
  state,
  type Table,
  upload,
} from './row.ts';

const level = { target: glenum, level: int };
const newLevel = { ...level, internalformat: glenum };
const corner2D = { ...level, xoffset: int, yoffset: int };
const corner3D = { ...corner2D, zoffset: int };
const size2D = { width: int, height: int };
const size3D = { ...size2D, depth: int };
const layout = { format: glenum, type: glenum };
const area = { x: int, y: int, ...size2D };

type Source = 'format' | 'type' | 'pixels' | 'srcOffset' | 'source' | 'pboOffset';
type CompressedSource = 'srcData' | 'srcOffset' | 'srcLengthOverride' | 'imageSize' | 'pboOffset';

const fromAnySource = <Name extends string>(where: Params<Name>): Params<Name | Source>[] => [
  { ...where, ...layout, pixels, srcOffset: optional(dataOffset) },
  { ...where, ...layout, source: image },
  { ...where, ...layout, pboOffset: intptr },
];
const compressed = <Name extends string>(where: Params<Name>): Row<Name | CompressedSource> =>
  upload<Params[]>(
    { ...where, srcData: bytes, srcOffset: optional(dataOffset), srcLengthOverride: optional(dataLength) },
    { ...where, imageSize: int, pboOffset: intptr },
  );

/** Textures and samplers. */
export const TEXTURE_FUNCTIONS = {
  createTexture: create(texture),
  deleteTexture: remove({ texture }),
  isTexture: getter(bool, { texture }),
  activeTexture: bind({ texture: glenum }),
  bindTexture: bind({ target: glenum, texture }),
  texParameteri: inFamily('textureParameter', state({ target: glenum, pname: glenum, param: intSetting })),
  texParameterf: inFamily('textureParameter', state({ target: glenum, pname: glenum, param: floatSetting })),
  getTexParameter: getter(answer, { target: glenum, pname: glenum }),
  pixelStorei: setting({ pname: glenum, param: intSetting }),
  generateMipmap: copy({ target: glenum }),
  texStorage2D: inFamily('textureStorage', upload({ target: glenum, levels: int, internalformat: glenum, ...size2D })),
  texStorage3D: inFamily('textureStorage', upload({ target: glenum, levels: int, internalformat: glenum, ...size3D })),
  texImage2D: inFamily(
    'defineImage',
    upload(...fromAnySource({ ...newLevel, ...size2D, border: int }), {
      ...newLevel,
      ...layout,
      source: image,
    }),
  ),
  texImage3D: inFamily('defineImage', upload(...fromAnySource({ ...newLevel, ...size3D, border: int }))),
  texSubImage2D: inFamily(
    'writeImage',
    upload(...fromAnySource({ ...corner2D, ...size2D }), { ...corner2D, ...layout, source: image }),
  ),
  texSubImage3D: inFamily('writeImage', upload(...fromAnySource({ ...corner3D, ...size3D }))),
  compressedTexImage2D: inFamily('defineImage', compressed({ ...newLevel, ...size2D, border: int })),
  compressedTexImage3D: inFamily('defineImage', compressed({ ...newLevel, ...size3D, border: int })),
  compressedTexSubImage2D: inFamily('writeImage', compressed({ ...corner2D, ...size2D, format: glenum })),
  compressedTexSubImage3D: inFamily('writeImage', compressed({ ...corner3D, ...size3D, format: glenum })),
  copyTexImage2D: inFamily('defineImage', copy({ ...newLevel, ...area, border: int })),
  copyTexSubImage2D: inFamily('writeImage', copy({ ...corner2D, ...area })),
  copyTexSubImage3D: inFamily('writeImage', copy({ ...corner3D, ...area })),

  createSampler: create(sampler),
  deleteSampler: remove({ sampler }),
  isSampler: getter(bool, { sampler }),
  bindSampler: bind({ unit: uint, sampler }),
  samplerParameteri: inFamily('samplerParameter', state({ sampler, pname: glenum, param: intSetting })),
  samplerParameterf: inFamily('samplerParameter', state({ sampler, pname: glenum, param: floatSetting })),
  getSamplerParameter: getter(answer, { sampler, pname: glenum }),
} satisfies Table;
