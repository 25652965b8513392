import type { FunctionName } from '../api/functions.ts';
import * as GL from '../api/gl.ts';
import type { ContextState } from './model/context-state.ts';
import type { GlObject } from './model/objects.ts';
import { slot } from './model/slot.ts';
import * as buffers from './rules/buffers.ts';
import * as feedback from './rules/feedback.ts';
import * as framebuffers from './rules/framebuffers.ts';
import * as programs from './rules/programs.ts';
import * as queries from './rules/queries.ts';
import { pixelStorei, setForDrawBuffer } from './rules/settings.ts';
import * as attachments from './rules/texture-attachments.ts';
import * as images from './rules/texture-images.ts';
import * as textures from './rules/textures.ts';
import * as vertexArrays from './rules/vertex-arrays.ts';

/** Applies a call to the state. Objects come as the model's own. A call that GL refuses changes nothing. */
export type StateRule = (s: ContextState, ...args: never[]) => unknown;

const deleteObject = (s: ContextState, object: GlObject | null): boolean => s.markDeleted(object);
const blendOne =
  (enabled: boolean) =>
  (s: ContextState, cap: number, drawBuffer: number): void => {
    if (cap === GL.BLEND) setForDrawBuffer(s, cap, drawBuffer, enabled);
  };

export function enableExtension(s: ContextState, name: string): void {
  if (!s.has(name)) s.extensions.set(name.toLowerCase(), slot(name, s.now));
}

/**
 * The rules that run all the time in a hooked page, by function name. They keep what a snapshot can't ask GL for,
 * or can't trust GL's answer about. None of those on a frame's usual path allocates.
 */
export const TRACKED_RULES = {
  bindBuffer: buffers.bindBuffer,
  bindBufferBase: buffers.bindBufferBase,
  bindBufferRange: buffers.bindBufferRange,
  bufferData: buffers.bufferData,
  bufferSubData: buffers.bufferSubData,
  deleteBuffer: buffers.deleteBuffer,

  bindVertexArray: vertexArrays.bindVertexArray,
  deleteVertexArray: vertexArrays.deleteVertexArray,
  enableVertexAttribArray: vertexArrays.enableVertexAttribArray,
  disableVertexAttribArray: vertexArrays.disableVertexAttribArray,
  vertexAttribDivisor: vertexArrays.vertexAttribDivisor,
  vertexAttribPointer: vertexArrays.vertexAttribPointer,
  vertexAttribIPointer: vertexArrays.vertexAttribIPointer,

  activeTexture: textures.activeTexture,
  bindTexture: textures.bindTexture,
  deleteTexture: textures.deleteTexture,
  texParameteri: textures.texParameter,
  texParameterf: textures.texParameter,
  bindSampler: textures.bindSampler,
  deleteSampler: textures.deleteSampler,
  samplerParameteri: textures.samplerParameter,
  samplerParameterf: textures.samplerParameter,
  pixelStorei,
  texImage2D: images.texImage2D,
  texImage3D: images.texImage3D,
  texStorage2D: images.texStorage2D,
  texStorage3D: images.texStorage3D,
  copyTexImage2D: images.copyTexImage2D,
  compressedTexImage2D: images.compressedTexImage2D,
  compressedTexImage3D: images.compressedTexImage3D,
  generateMipmap: images.generateMipmap,

  bindFramebuffer: framebuffers.bindFramebuffer,
  deleteFramebuffer: framebuffers.deleteFramebuffer,
  framebufferRenderbuffer: framebuffers.framebufferRenderbuffer,
  framebufferTexture2D: attachments.framebufferTexture2D,
  framebufferTextureLayer: attachments.framebufferTextureLayer,
  framebufferTextureMultiviewOVR: attachments.framebufferTextureMultiviewOVR,
  readBuffer: framebuffers.readBuffer,
  bindRenderbuffer: framebuffers.bindRenderbuffer,
  deleteRenderbuffer: framebuffers.deleteRenderbuffer,
  renderbufferStorage: framebuffers.renderbufferStorage,
  renderbufferStorageMultisample: framebuffers.renderbufferStorageMultisample,

  shaderSource: programs.shaderSource,
  compileShader: programs.compileShader,
  deleteShader: deleteObject,
  attachShader: programs.attachShader,
  detachShader: programs.detachShader,
  bindAttribLocation: programs.bindAttribLocation,
  transformFeedbackVaryings: programs.transformFeedbackVaryings,
  linkProgram: programs.linkProgram,
  useProgram: programs.useProgram,
  deleteProgram: programs.deleteProgram,

  bindTransformFeedback: feedback.bindTransformFeedback,
  deleteTransformFeedback: feedback.deleteTransformFeedback,
  beginTransformFeedback: feedback.beginTransformFeedback,
  endTransformFeedback: feedback.endTransformFeedback,
  pauseTransformFeedback: feedback.pauseTransformFeedback,
  resumeTransformFeedback: feedback.resumeTransformFeedback,
  beginQuery: queries.beginQuery,
  endQuery: queries.endQuery,
  deleteQuery: queries.deleteQuery,
  deleteSync: deleteObject,

  enableiOES: blendOne(true),
  disableiOES: blendOne(false),
} satisfies { [Name in FunctionName]?: StateRule };
