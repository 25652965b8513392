import * as GL from '../core/api/gl.ts';
import type { ContextEntry } from '../core/format/manifest.ts';
import { type GlCall, ReplayContext } from './replay-context.ts';

/** What WebGL 2 calls the formats that WebGL 1 has by extensions: by format, and then by type. */
const SIZED_FORMATS: Record<number, Record<number, number | undefined> | undefined> = {
  [GL.RGBA]: { [GL.FLOAT]: GL.RGBA32F, [GL.HALF_FLOAT]: GL.RGBA16F },
  [GL.RGB]: { [GL.FLOAT]: GL.RGB32F, [GL.HALF_FLOAT]: GL.RGB16F },
  [GL.DEPTH_COMPONENT]: { [GL.UNSIGNED_SHORT]: GL.DEPTH_COMPONENT16, [GL.UNSIGNED_INT]: GL.DEPTH_COMPONENT24 },
  [GL.DEPTH_STENCIL]: { [GL.UNSIGNED_INT_24_8]: GL.DEPTH24_STENCIL8 },
};

/** Both `texImage2D` and `texSubImage2D` have the format and the type just before their data. */
function withNewFormats(upload: GlCall, allocates: boolean): GlCall {
  return (...args) => {
    const [format, given, data] = args.splice(-3) as [number, number, unknown];
    const type = given === GL.HALF_FLOAT_OES ? GL.HALF_FLOAT : given;
    if (allocates) args[2] = SIZED_FORMATS[format]?.[type] ?? args[2];
    return upload(...args, format, type, data);
  };
}

/**
 * Runs a WebGL 1 capture on WebGL 2, which has transform feedback. Its buffers and textures come out right, but its
 * pictures are never shown: some WebGL 1 fragment shaders don't compile here.
 */
export class LiftedContext extends ReplayContext {
  constructor(entry: ContextEntry, width: number, height: number) {
    super({ ...entry, api: 'webgl2' }, width, height);
    for (const name of ['EXT_color_buffer_float', 'EXT_float_blend']) this.enable(name);
  }

  override find(name: string): GlCall | undefined {
    const found = super.find(name) ?? super.find(name.replace(/(OES|ANGLE|WEBGL|EXT)$/, ''));
    return found && /^tex(Sub)?Image2D$/.test(name) ? withNewFormats(found, name === 'texImage2D') : found;
  }
}
