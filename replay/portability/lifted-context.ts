import { shaderOrFault } from '../../analysis/shaders/sources.ts';
import { asGlsl3 } from '../../analysis/shaders/upgrade.ts';
import * as GL from '../../core/api/gl.ts';
import { SIZED_FORMATS } from '../../core/api/texture-formats.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { CORE_IN_300 } from '../../core/glsl/language/extensions.ts';
import { GlslError } from '../../core/glsl/language/glsl-error.ts';
import { sizedFormatOf } from '../../core/state/image-ref.ts';
import { type GlCall, ReplayContext } from './replay-context.ts';

/** For red, green, blue and alpha: the component that it comes from. -1 is 0, and -2 is 1. */
const GREY_CHANNELS: Record<number, number[] | undefined> = {
  [GL.LUMINANCE]: [0, 0, 0, -2],
  [GL.ALPHA]: [-1, -1, -1, 0],
  [GL.LUMINANCE_ALPHA]: [0, 0, 0, 1],
};
const HALF_FLOAT_ONE = 0x3c00;

type Floats = Float32Array | Uint16Array;

/** WebGL 2 has no luminance or alpha of floats, so each texel gets all four channels. Rows keep their alignment. */
function asRgba(data: Floats, channels: number[], [width, height]: number[], alignment: number): Floats {
  const components = Math.max(...channels) + 1;
  const rowLength =
    (Math.ceil((width * components * data.BYTES_PER_ELEMENT) / alignment) * alignment) / data.BYTES_PER_ELEMENT;
  const [rgba, one] =
    data instanceof Float32Array
      ? [new Float32Array(width * height * 4), 1]
      : [new Uint16Array(width * height * 4), HALF_FLOAT_ONE];
  for (let at = 0; at < rgba.length; at++) {
    const [texel, from] = [at >> 2, channels[at & 3]];
    const start = Math.floor(texel / width) * rowLength + (texel % width) * components;
    rgba[at] = from < 0 ? (from === -2 ? one : 0) : data[start + from];
  }
  return rgba;
}

/** Both `texImage2D` and `texSubImage2D` have the format and the type just before their data. */
function withNewFormats(gl: WebGL2RenderingContext, upload: GlCall, allocates: boolean): GlCall {
  return (...args) => {
    const [given, type, texels] = args.splice(-3) as [number, number, Floats | null];
    const channels = type === GL.FLOAT || type === GL.HALF_FLOAT_OES ? GREY_CHANNELS[given] : undefined;
    const size = (allocates ? args.slice(3, 5) : args.slice(4, 6)) as number[];
    const data = channels && texels ? asRgba(texels, channels, size, gl.getParameter(GL.UNPACK_ALIGNMENT)) : texels;
    const format = channels ? GL.RGBA : given;
    const sized = sizedFormatOf(format, type);
    if (allocates && args[2] === given) args[2] = sized;
    return upload(
      ...args,
      SIZED_FORMATS[sized]?.format ?? format,
      type === GL.HALF_FLOAT_OES ? GL.HALF_FLOAT : type,
      data,
    );
  };
}

/** Runs a WebGL 1 capture on WebGL 2, which has transform feedback, queries and blits. */
export class LiftedContext extends ReplayContext {
  readonly #asked = new Set<string>();

  constructor(entry: ContextEntry, width: number, height: number) {
    super({ ...entry, api: 'webgl2' }, width, height);
    for (const name of ['EXT_color_buffer_float', 'EXT_float_blend']) this.enable(name);
  }

  override enable(name: string): boolean {
    this.#asked.add(name);
    return super.enable(name);
  }

  override get shaderExtensions(): string[] {
    return [...this.#asked];
  }

  override find(name: string): GlCall | undefined {
    const found = super.find(name) ?? super.find(name.replace(/(OES|ANGLE|WEBGL|EXT)$/, ''));
    return found && /^tex(Sub)?Image2D$/.test(name) ? withNewFormats(this.gl, found, name === 'texImage2D') : found;
  }

  /** WebGL 2 has WebGL 1's shader extensions only as parts of GLSL ES 3.00. */
  override link(program: WebGLProgram): void {
    const { gl } = this;
    const parts = (gl.getAttachedShaders(program) ?? []).flatMap((handle) => {
      const shader = shaderOrFault(gl.getShaderSource(handle) ?? '', this.shaderExtensions);
      return shader instanceof GlslError ? [] : { handle, shader };
    });
    gl.linkProgram(program);
    // A shader that tests for one of them would compile here too, but take its other branch.
    const testsAny = parts.some(({ shader }) => CORE_IN_300.some((name) => shader.testedExtensions.has(name)));
    if (!testsAny && gl.getProgramParameter(program, GL.LINK_STATUS)) return;
    for (const { handle, shader } of parts) {
      const stage = gl.getShaderParameter(handle, GL.SHADER_TYPE) === GL.VERTEX_SHADER ? 'vertex' : 'fragment';
      gl.shaderSource(handle, asGlsl3(shader, stage).source);
      gl.compileShader(handle);
    }
    gl.linkProgram(program);
  }
}
