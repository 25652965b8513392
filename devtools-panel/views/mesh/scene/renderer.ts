import type { DrawInspection } from '../../../../analysis/mesh/inspection.ts';
import * as GL from '../../../../core/api/gl.ts';
import { shaderTypeOf, uniformSetterOf } from '../../../../core/api/shader-types.ts';
import { linkProgram } from '../../../../gl/context/programs.ts';
import { type Camera, viewProjection } from './camera.ts';
import { FRAGMENT_SHADER, PAINT, SHAPE, TEXTURE_WIDTH, VERTEX_SHADER } from './shaders.ts';
import type { Space } from './space.ts';

export type Style = 'solid' | 'wireframe' | 'points';
export type Palette = Record<'plain' | 'front' | 'back' | 'culled' | 'normal', number[]>;

export interface Scene {
  inspection: DrawInspection;
  space: Space;
  style: Style;
  /** Four for each invocation, and the values that become black and white. Left out, the colour tells the facing. */
  colors?: { values: Float32Array; low: number[]; range: number[] };
  normals?: Float32Array | 'faces';
  /** Bits of `PRIMITIVE`. */
  hidden: number;
  /** How many primitives are shown, from the first. */
  shown: number;
  palette: Palette;
}

type Texels = Uint8Array | Int32Array | Uint32Array | Float32Array;
type Uniforms = Record<string, number | boolean | ArrayLike<number>>;

const PRIMITIVES_PER_FRAME = 30_000;
const ROWS_PER_FRAME = 48;
const PICK_REACH = 4;
const NO_VALUES = new Float32Array(4);

function formatOf(texels: Texels): [internalformat: number, format: number, type: number, components: number] {
  if (texels instanceof Float32Array) return [GL.RGBA32F, GL.RGBA, GL.FLOAT, 4];
  if (texels instanceof Int32Array) return [GL.R32I, GL.RED_INTEGER, GL.INT, 1];
  return texels instanceof Uint8Array
    ? [GL.R8UI, GL.RED_INTEGER, GL.UNSIGNED_BYTE, 1]
    : [GL.R32UI, GL.RED_INTEGER, GL.UNSIGNED_INT, 1];
}

/** By the name of the sampler that reads it, in the order of the texture units. */
const arraysOf = ({ inspection, space, colors, normals }: Scene): Record<string, Texels> => ({
  primitives: inspection.primitives,
  flags: inspection.primitiveFlags,
  invocations: inspection.invocationOfRow,
  positions: space.positions,
  colors: colors?.values ?? NO_VALUES,
  normals: normals instanceof Float32Array ? normals : NO_VALUES,
});

/** Draws a draw's primitives on a canvas of the panel's own. */
export class MeshRenderer {
  readonly gl: WebGL2RenderingContext;
  readonly #setters = new Map<string, (values: ArrayLike<number>) => void>();
  readonly #uploaded: { texels: Texels; texture: WebGLTexture; done: number }[] = [];

  constructor(canvas: HTMLCanvasElement) {
    // Antialiasing would blend the numbers that picking draws.
    const gl = canvas.getContext('webgl2', { antialias: false, preserveDrawingBuffer: true });
    if (!gl) throw new Error("This browser can't make a WebGL 2 context for the 3D view.");
    this.gl = gl;
    const program = linkProgram(gl, { vertex: VERTEX_SHADER, fragment: FRAGMENT_SHADER });
    gl.useProgram(program);
    for (let n = gl.getProgramParameter(program, GL.ACTIVE_UNIFORMS); n-- > 0; ) {
      const { name, type } = gl.getActiveUniform(program, n) as WebGLActiveInfo;
      const shape = shaderTypeOf(type);
      const set = (gl as unknown as Record<string, (...args: unknown[]) => void>)[uniformSetterOf(shape)];
      this.#setters.set(
        name,
        set.bind(gl, gl.getUniformLocation(program, name), ...(shape.columns > 1 ? [false] : [])),
      );
    }
    gl.pixelStorei(GL.UNPACK_ALIGNMENT, 1);
    gl.depthFunc(GL.LEQUAL);
  }

  /**
   * Yields after each portion, so that a large mesh fills in over several frames while the window stays usable. Each
   * portion is spread over the whole mesh.
   */
  *draw(scene: Scene, camera: Camera): Generator<void, void> {
    const { inspection, style, colors, normals, shown, palette } = scene;
    const { corners, primitiveFlags } = inspection;
    for (const [unit, texels] of Object.values(arraysOf(scene)).entries()) yield* this.#upload(unit, texels);
    this.#begin(scene, camera);
    const shape = style === 'points' || corners === 1 ? SHAPE.corners : style === 'solid' ? SHAPE.faces : SHAPE.edges;
    const edges = shape === SHAPE.faces && corners === 3 ? 0.4 : 0;
    const pointSize = (primitiveFlags.length > 2000 ? 2 : 6) * devicePixelRatio;
    const portions = Math.ceil(shown / PRIMITIVES_PER_FRAME);
    if (normals) {
      const normalLength =
        (scene.space.mesh.radius / camera.radius) * Math.max(0.04, 0.3 / primitiveFlags.length ** 0.2);
      this.#primitives(
        scene,
        { shape: SHAPE.normals, paint: PAINT.plain, plain: palette.normal, normalLength },
        0,
        portions,
      );
    }
    const look = { shape, paint: colors ? PAINT.attribute : PAINT.facing, plain: palette.plain, edges, pointSize };
    for (let portion = 0; portion < portions; portion++) {
      if (portion > 0) yield;
      this.#primitives(scene, look, portion, portions);
    }
  }

  /** The primitive at or near a pixel from the top left, or -1. It spoils the picture. */
  pick(scene: Scene, camera: Camera, x: number, y: number): number {
    const { gl } = this;
    const side = PICK_REACH * 2 + 1;
    const area = [x - PICK_REACH, gl.drawingBufferHeight - 1 - y - PICK_REACH, side, side] as const;
    gl.enable(GL.SCISSOR_TEST);
    gl.scissor(...area);
    this.#begin(scene, camera);
    const shape = scene.inspection.corners === 1 ? SHAPE.corners : SHAPE.faces;
    this.#primitives(scene, { shape, paint: PAINT.number, pointSize: 4 }, 0, 1);
    gl.disable(GL.SCISSOR_TEST);
    const numbers = new Uint32Array(side * side);
    gl.readPixels(...area, GL.RGBA, GL.UNSIGNED_BYTE, new Uint8Array(numbers.buffer));
    const distance = (at: number): number => Math.hypot((at % side) - PICK_REACH, Math.floor(at / side) - PICK_REACH);
    const [nearest] = [...numbers.keys()].filter((at) => numbers[at]).sort((a, b) => distance(a) - distance(b));
    return (numbers[nearest] ?? 0) - 1;
  }

  release(): void {
    this.gl.getExtension('WEBGL_lose_context')?.loseContext();
  }

  #begin(scene: Scene, camera: Camera): void {
    const { gl } = this;
    const { inspection, space, colors, normals, hidden, palette } = scene;
    const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
    for (const [unit, name] of Object.keys(arraysOf(scene)).entries()) this.#set({ [name]: unit });
    this.#set({
      ...palette,
      toRoom: space.toRoom,
      divides: space.divides,
      camera: viewProjection(camera, width / height),
      sphere: [...camera.center, camera.radius],
      corners: inspection.corners,
      hidden,
      hasNormals: normals instanceof Float32Array,
      windingSign: inspection.setup.frontFace.value === GL.CCW ? 1 : -1,
      colorLow: colors?.low ?? NO_VALUES,
      colorRange: colors?.range ?? NO_VALUES,
    });
    gl.viewport(0, 0, width, height);
    gl.enable(GL.DEPTH_TEST);
    gl.clear(GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT);
  }

  #primitives({ inspection, shown }: Scene, look: Uniforms, first: number, every: number): void {
    const { corners } = inspection;
    const isLines = look.shape === SHAPE.edges || look.shape === SHAPE.normals;
    const count = shown - first;
    const mode = isLines
      ? GL.LINES
      : [GL.POINTS, GL.LINES, GL.TRIANGLES][look.shape === SHAPE.corners ? 0 : corners - 1];
    this.#set({ edges: 0, ...look, first, every });
    if (count > 0) this.gl.drawArrays(mode, 0, Math.ceil(count / every) * corners * (isLines ? 2 : 1));
  }

  #set(uniforms: Uniforms): void {
    for (const [name, value] of Object.entries(uniforms)) {
      this.#setters.get(name)?.(typeof value === 'object' ? value : [Number(value)]);
    }
  }

  /** An upload that is abandoned goes on from where it was. */
  *#upload(unit: number, texels: Texels): Generator<void, void> {
    const { gl } = this;
    const [internalformat, format, type, components] = formatOf(texels);
    const count = texels.length / components;
    gl.activeTexture(GL.TEXTURE0 + unit);
    if (this.#uploaded[unit]?.texels !== texels) {
      gl.deleteTexture(this.#uploaded[unit]?.texture ?? null);
      this.#uploaded[unit] = { texels, texture: gl.createTexture(), done: 0 };
      gl.bindTexture(GL.TEXTURE_2D, this.#uploaded[unit].texture);
      for (const filter of [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER])
        gl.texParameteri(GL.TEXTURE_2D, filter, GL.NEAREST);
      gl.texStorage2D(GL.TEXTURE_2D, 1, internalformat, TEXTURE_WIDTH, Math.floor(count / TEXTURE_WIDTH) + 1);
    }
    for (const upload = this.#uploaded[unit]; upload.done < count; ) {
      const left = count - upload.done;
      const rows = Math.min(Math.floor(left / TEXTURE_WIDTH), ROWS_PER_FRAME);
      const [width, height] = rows > 0 ? [TEXTURE_WIDTH, rows] : [left, 1];
      gl.texSubImage2D(
        GL.TEXTURE_2D,
        0,
        0,
        upload.done / TEXTURE_WIDTH,
        width,
        height,
        format,
        type,
        texels,
        upload.done * components,
      );
      upload.done += width * height;
      if (rows === ROWS_PER_FRAME) yield;
    }
  }
}
