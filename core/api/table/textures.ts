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
import { bind, copy, create, getter, lifetime, type Params, type Row, state, type Table, upload } from './row.ts';

const level = { target: glenum, level: int };
const newLevel = { ...level, internalformat: glenum };
const corner2D = { ...level, xoffset: int, yoffset: int };
const corner3D = { ...corner2D, zoffset: int };
const size2D = { width: int, height: int };
const size3D = { ...size2D, depth: int };
const layout = { format: glenum, type: glenum };
const area = { x: int, y: int, ...size2D };

const fromAnySource = (where: Params): Params[] => [
  { ...where, ...layout, pixels, srcOffset: optional(dataOffset) },
  { ...where, ...layout, source: image },
  { ...where, ...layout, pboOffset: intptr },
];
const compressed = (where: Params): Row =>
  upload(
    { ...where, srcData: bytes, srcOffset: optional(dataOffset), srcLengthOverride: optional(dataLength) },
    { ...where, imageSize: int, pboOffset: intptr },
  );

/** Textures and samplers. */
export const TEXTURE_FUNCTIONS = {
  createTexture: create(texture),
  deleteTexture: lifetime({ texture }),
  isTexture: getter(bool, { texture }),
  activeTexture: bind({ texture: glenum }),
  bindTexture: bind({ target: glenum, texture }),
  texParameteri: state({ target: glenum, pname: glenum, param: intSetting }),
  texParameterf: state({ target: glenum, pname: glenum, param: floatSetting }),
  getTexParameter: getter(answer, { target: glenum, pname: glenum }),
  pixelStorei: state({ pname: glenum, param: intSetting }),
  generateMipmap: copy({ target: glenum }),
  texStorage2D: upload({ target: glenum, levels: int, internalformat: glenum, ...size2D }),
  texStorage3D: upload({ target: glenum, levels: int, internalformat: glenum, ...size3D }),
  texImage2D: upload(...fromAnySource({ ...newLevel, ...size2D, border: int }), {
    ...newLevel,
    ...layout,
    source: image,
  }),
  texImage3D: upload(...fromAnySource({ ...newLevel, ...size3D, border: int })),
  texSubImage2D: upload(...fromAnySource({ ...corner2D, ...size2D }), { ...corner2D, ...layout, source: image }),
  texSubImage3D: upload(...fromAnySource({ ...corner3D, ...size3D })),
  compressedTexImage2D: compressed({ ...newLevel, ...size2D, border: int }),
  compressedTexImage3D: compressed({ ...newLevel, ...size3D, border: int }),
  compressedTexSubImage2D: compressed({ ...corner2D, ...size2D, format: glenum }),
  compressedTexSubImage3D: compressed({ ...corner3D, ...size3D, format: glenum }),
  copyTexImage2D: copy({ ...newLevel, ...area, border: int }),
  copyTexSubImage2D: copy({ ...corner2D, ...area }),
  copyTexSubImage3D: copy({ ...corner3D, ...area }),

  createSampler: create(sampler),
  deleteSampler: lifetime({ sampler }),
  isSampler: getter(bool, { sampler }),
  bindSampler: bind({ unit: uint, sampler }),
  samplerParameteri: state({ sampler, pname: glenum, param: intSetting }),
  samplerParameterf: state({ sampler, pname: glenum, param: floatSetting }),
  getSamplerParameter: getter(answer, { sampler, pname: glenum }),
} satisfies Table;
