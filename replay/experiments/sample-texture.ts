import type { Texels } from '../../analysis/images/texels.ts';
import * as GL from '../../core/api/gl.ts';
import {
  COVERING_VERTEX_SHADER,
  cubeDirectionOf,
  ENCODE_SRGB,
  FRAGMENT_PREAMBLE,
  TEXTURE_BINDINGS,
} from '../../core/api/helper-shaders.ts';
import type { ImageFacts } from '../../core/state/image-ref.ts';
import { ownProgram } from '../../gl/context/programs.ts';
import { Scratch } from '../../gl/context/scratch-target.ts';
import { borrowing, type Change } from '../playback/borrow.ts';
import type { Area } from '../playback/drawing-buffer.ts';
import { VIEWS } from '../playback/word-views.ts';
import type { Lab } from './lab.ts';

export interface Sampling {
  facts: Pick<ImageFacts, 'target' | 'values' | 'srgb'>;
  level: number;
  layer: number;
  /** From the bottom left. */
  area: Area;
  /** The size of the result. */
  width: number;
  height: number;
}

const SHAPES: Record<number, string> = {
  [GL.TEXTURE_2D]: '2D',
  [GL.TEXTURE_3D]: '3D',
  [GL.TEXTURE_2D_ARRAY]: '2DArray',
  [GL.TEXTURE_CUBE_MAP]: 'Cube',
};

function shaderFor({ facts: { target, values, srgb }, layer }: Sampling): string {
  const prefix = values === 'int' || values === 'uint' ? values[0] : '';
  const fetch =
    target === GL.TEXTURE_CUBE_MAP
      ? `textureLod(image, ${cubeDirectionOf(GL.TEXTURE_CUBE_MAP_POSITIVE_X + layer)}, 0.)`
      : `texelFetch(image, ${target === GL.TEXTURE_2D ? 'at' : 'ivec3(at, layer)'}, 0)`;
  return `${FRAGMENT_PREAMBLE}uniform highp ${prefix}sampler${SHAPES[target]} image; uniform vec4 area; uniform int layer;
out ${values === 'bytes' ? 'vec4' : 'uvec4'} result;
void main() {
  ivec2 at = ivec2(area.xy + gl_FragCoord.xy * area.zw);
  vec2 p = (vec2(at) * 2. + 1.) / vec2(textureSize(image, 0).xy) - 1.;
  ${prefix}vec4 texel = ${fetch};
  ${srgb ? ENCODE_SRGB : ''}
  result = ${values === 'bytes' ? '' : prefix ? 'uvec4' : 'floatBitsToUint'}(texel);
}`;
}

/** Runs `work` with a texture bound on unit 0, and sampled texel by texel. */
export function withTexture<T>({ gl }: Lab, target: number, texture: WebGLTexture, work: () => T): T {
  const sampler = gl.createSampler();
  for (const filter of [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER])
    gl.samplerParameteri(sampler, filter, GL.NEAREST);
  const changes: Change[] = [
    [GL.ACTIVE_TEXTURE, (unit: number) => gl.activeTexture(unit), GL.TEXTURE0],
    [TEXTURE_BINDINGS[target], (bound: WebGLTexture) => gl.bindTexture(target, bound), texture],
    [GL.SAMPLER_BINDING, (bound: WebGLSampler) => gl.bindSampler(0, bound), sampler],
  ];
  try {
    return borrowing(gl, changes, work);
  } finally {
    gl.deleteSampler(sampler);
  }
}

/** Puts a program of the lab's own in use, and gives a function that covers the draw framebuffer with it. */
export function useCovering(
  { gl, context }: Lab,
  fragment: string,
  { width, height }: Scratch,
): { program: WebGLProgram; cover(): void } {
  const program = ownProgram(context, { vertex: COVERING_VERTEX_SHADER, fragment });
  gl.useProgram(program);
  gl.viewport(0, 0, width, height);
  gl.disable(GL.DITHER);
  return {
    program,
    cover() {
      const vertexArray = gl.createVertexArray();
      gl.bindVertexArray(vertexArray);
      gl.drawArrays(GL.TRIANGLES, 0, 3);
      gl.deleteVertexArray(vertexArray);
    },
  };
}

/** Reads any format, compressed ones too, through a shader. The settings must be initial. */
export function sampleTexture(lab: Lab, texture: WebGLTexture, sampling: Sampling): Texels {
  const { gl, context } = lab;
  const { facts, level, layer, area, width, height } = sampling;
  const { target, values } = facts;
  const parameters = [
    [GL.TEXTURE_BASE_LEVEL, level],
    [GL.TEXTURE_MAX_LEVEL, 1000],
  ];
  if (context.has('WEBGL_stencil_texturing'))
    parameters.push([GL.DEPTH_STENCIL_TEXTURE_MODE_WEBGL, GL.DEPTH_COMPONENT]);
  return new Scratch(lab, width, height, [values === 'bytes' ? GL.RGBA8 : GL.RGBA32UI]).during((scratch) => {
    const { program, cover } = useCovering(lab, shaderFor(sampling), scratch);
    gl.uniform4f(gl.getUniformLocation(program, 'area'), area.x, area.y, area.width / width, area.height / height);
    gl.uniform1i(gl.getUniformLocation(program, 'layer'), layer);
    withTexture(lab, target, texture, () => {
      const changed = parameters
        .map(([pname, value]) => [pname, value, gl.getTexParameter(target, pname)])
        .filter(([, value, old]) => value !== old);
      for (const [pname, value] of changed) gl.texParameteri(target, pname, value);
      cover();
      for (const [pname, , old] of changed) gl.texParameteri(target, pname, old);
    });
    return values === 'bytes' ? scratch.read(Uint8Array) : new VIEWS[values](scratch.read(Uint32Array).buffer);
  });
}
