import { shaderOrFault } from '../../analysis/shaders/sources.ts';
import { asGlsl3 } from '../../analysis/shaders/upgrade.ts';
import * as GL from '../../core/api/gl.ts';
import { SIZED_FORMATS } from '../../core/api/texture-formats.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { CORE_IN_300 } from '../../core/glsl/language/extensions.ts';
import { GlslError } from '../../core/glsl/language/glsl-error.ts';
import { sizedFormatOf } from '../../core/state/image-ref.ts';
import { type GlCall, ReplayContext } from './replay-context.ts';

/** Both `texImage2D` and `texSubImage2D` have the format and the type just before their data. */
function withNewFormats(upload: GlCall, allocates: boolean): GlCall {
  return (...args) => {
    const [format, type, data] = args.splice(-3) as [number, number, unknown];
    const sized = sizedFormatOf(format, type);
    if (allocates && args[2] === format) args[2] = sized;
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
    return found && /^tex(Sub)?Image2D$/.test(name) ? withNewFormats(found, name === 'texImage2D') : found;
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
