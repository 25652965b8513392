/** Each sets the same state whatever its arguments. */
export const WHOLE_SETTERS: ReadonlySet<string> = new Set(
  `blendColor blendEquation blendEquationSeparate blendFunc blendFuncSeparate clearColor clearDepth clearStencil colorMask
  cullFace depthFunc depthMask depthRange frontFace lineWidth polygonOffset sampleCoverage scissor stencilFunc stencilMask
  stencilOp viewport activeTexture useProgram bindVertexArray bindRenderbuffer`.split(/\s+/),
);
/** The first argument says which state they set. */
export const SELECTING_SETTERS: ReadonlySet<string> = new Set(
  'hint pixelStorei stencilFuncSeparate stencilMaskSeparate stencilOpSeparate bindFramebuffer bindSampler'.split(' '),
);
