import {
  answer,
  bool,
  bufferBits,
  dataOffset,
  enums,
  float,
  framebuffer,
  glenum,
  int,
  intptr,
  type ListType,
  mode,
  optional,
  renderbuffer,
  texture,
  uint,
  vector,
  writtenPixels,
} from './kinds.ts';
import {
  bind,
  clear,
  copy,
  create,
  draw,
  getter,
  inFamily,
  type Row,
  read,
  remove,
  state,
  type Table,
  upload,
} from './row.ts';

const size = { width: int, height: int };
const area = { x: int, y: int, ...size };
const attachment = { target: glenum, attachment: glenum };
const indices = { count: int, type: glenum, offset: intptr };
const clearBuffer = (of: ListType): Row<'buffer' | 'drawbuffer' | 'values' | 'srcOffset'> =>
  clear({ buffer: glenum, drawbuffer: int, values: vector(of), srcOffset: optional(dataOffset) });

/** Draws, and the framebuffers and renderbuffers that they go to. */
export const DRAWING_FUNCTIONS = {
  drawArrays: draw({ mode, first: int, count: int }),
  drawArraysInstanced: draw({ mode, first: int, count: int, instanceCount: int }),
  drawElements: draw({ mode, ...indices }),
  drawElementsInstanced: draw({ mode, ...indices, instanceCount: int }),
  drawRangeElements: draw({ mode, start: uint, end: uint, ...indices }),
  clear: clear({ mask: bufferBits }),
  clearBufferfv: clearBuffer('Float32Array'),
  clearBufferiv: clearBuffer('Int32Array'),
  clearBufferuiv: clearBuffer('Uint32Array'),
  clearBufferfi: clear({ buffer: glenum, drawbuffer: int, depth: float, stencil: int }),
  blitFramebuffer: copy({
    srcX0: int,
    srcY0: int,
    srcX1: int,
    srcY1: int,
    dstX0: int,
    dstY0: int,
    dstX1: int,
    dstY1: int,
    mask: bufferBits,
    filter: glenum,
  }),
  readPixels: read(
    { ...area, format: glenum, type: glenum, dstData: writtenPixels, dstOffset: optional(dataOffset) },
    { ...area, format: glenum, type: glenum, pboOffset: intptr },
  ),

  createFramebuffer: create(framebuffer),
  deleteFramebuffer: remove({ framebuffer }),
  isFramebuffer: getter(bool, { framebuffer }),
  bindFramebuffer: bind({ target: glenum, framebuffer }),
  framebufferTexture2D: inFamily('attach', bind({ ...attachment, textarget: glenum, texture, level: int })),
  framebufferTextureLayer: inFamily('attach', bind({ ...attachment, texture, level: int, layer: int })),
  framebufferRenderbuffer: inFamily('attach', bind({ ...attachment, renderbuffertarget: glenum, renderbuffer })),
  drawBuffers: state({ buffers: enums }),
  readBuffer: state({ src: glenum }),
  invalidateFramebuffer: inFamily('invalidate', state({ target: glenum, attachments: enums })),
  invalidateSubFramebuffer: inFamily('invalidate', state({ target: glenum, attachments: enums, ...area })),
  checkFramebufferStatus: getter(glenum, { target: glenum }),
  getFramebufferAttachmentParameter: getter(answer, { ...attachment, pname: glenum }),
  drawingBufferStorage: state({ sizedFormat: glenum, width: uint, height: uint }),

  createRenderbuffer: create(renderbuffer),
  deleteRenderbuffer: remove({ renderbuffer }),
  isRenderbuffer: getter(bool, { renderbuffer }),
  bindRenderbuffer: bind({ target: glenum, renderbuffer }),
  renderbufferStorage: inFamily('renderbufferStorage', upload({ target: glenum, internalformat: glenum, ...size })),
  renderbufferStorageMultisample: inFamily(
    'renderbufferStorage',
    upload({ target: glenum, samples: int, internalformat: glenum, ...size }),
  ),
  getRenderbufferParameter: getter(answer, { target: glenum, pname: glenum }),
  getInternalformatParameter: getter(answer, { target: glenum, internalformat: glenum, pname: glenum }),
} satisfies Table;
