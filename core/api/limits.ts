import * as GL from './gl.ts';

/** The `pname` of each limit that is one number. */
export const LIMIT_NAMES = {
  vertexAttributes: GL.MAX_VERTEX_ATTRIBS,
  textureUnits: GL.MAX_COMBINED_TEXTURE_IMAGE_UNITS,
  textureSize: GL.MAX_TEXTURE_SIZE,
  cubeMapSize: GL.MAX_CUBE_MAP_TEXTURE_SIZE,
  renderbufferSize: GL.MAX_RENDERBUFFER_SIZE,
  uniformBufferBindings: GL.MAX_UNIFORM_BUFFER_BINDINGS,
  uniformBufferAlignment: GL.UNIFORM_BUFFER_OFFSET_ALIGNMENT,
  feedbackBindings: GL.MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS,
  colorAttachments: GL.MAX_COLOR_ATTACHMENTS,
  drawBuffers: GL.MAX_DRAW_BUFFERS,
  volumeSize: GL.MAX_3D_TEXTURE_SIZE,
  arrayLayers: GL.MAX_ARRAY_TEXTURE_LAYERS,
  samples: GL.MAX_SAMPLES,
};
/** WebGL 1 has the first five. */
const WEBGL1_LIMITS = 5;

export type Limits = Record<keyof typeof LIMIT_NAMES | 'viewportWidth' | 'viewportHeight', number> & {
  /** Older captures lack it. */
  lineWidth?: number;
};

/** WebGL 1 tells these once WEBGL_draw_buffers is on. */
export const drawBufferLimitsOf = (gl: { getParameter(pname: number): unknown }): Partial<Limits> => ({
  colorAttachments: gl.getParameter(GL.MAX_COLOR_ATTACHMENTS) as number,
  drawBuffers: gl.getParameter(GL.MAX_DRAW_BUFFERS) as number,
});

export function limitsOf(gl: { getParameter(pname: number): unknown }, webgl2: boolean): Limits {
  const asked = Object.fromEntries(
    Object.entries(LIMIT_NAMES).map(([name, pname], n) => [
      name,
      webgl2 || n < WEBGL1_LIMITS ? (gl.getParameter(pname) ?? 0) : 0,
    ]),
  ) as typeof LIMIT_NAMES;
  const [viewportWidth, viewportHeight] = (gl.getParameter(GL.MAX_VIEWPORT_DIMS) as number[] | null) ?? [0, 0];
  return {
    ...asked,
    colorAttachments: asked.colorAttachments || 1,
    drawBuffers: asked.drawBuffers || 1,
    viewportWidth,
    viewportHeight,
    lineWidth: (gl.getParameter(GL.ALIASED_LINE_WIDTH_RANGE) as number[] | null)?.[1],
  };
}
