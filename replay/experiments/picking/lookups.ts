// Where a pass reads the images that it shows, as its own fragment shader tells.

import { wrappedTexel } from '../../../analysis/debugger/footprint.ts';
import type { TextureMap } from '../../../analysis/diagnosis/texture-map.ts';
import { showingWeightsOf } from '../../../analysis/draws/fragment-order.ts';
import type { Mask } from '../../../analysis/picking/contour.ts';
import { LOOKUP_ANSWER, lookupTellingShader } from '../../../analysis/shaders/picking-variants.ts';
import { shaderOf } from '../../../analysis/shaders/sources.ts';
import * as GL from '../../../core/api/gl.ts';
import { drawInputs } from '../../../core/effects/draw-inputs.ts';
import { flipRows } from '../../../core/format/picture.ts';
import type { ImageRef } from '../../../core/state/image-ref.ts';
import { parameterOf } from '../../../core/state/rules/textures.ts';
import type { Size } from '../../../gl/context/scratch-target.ts';
import { withTrial } from '../coverage.ts';
import type { ExperimentReplay } from '../experiment-replay.ts';
import type { Pixel } from '../pixel-source.ts';
import type { StandIn } from '../stand-in-target.ts';
import { linkInUse, TESTS, type Test, useVariant } from '../trials.ts';

/** A texture that a draw samples. */
export interface SampledImage extends Size {
  sampler: string;
  image: ImageRef;
  wraps: [s: number, t: number];
}

/** What one pixel of a pass takes from one image. */
export interface Lookup extends SampledImage {
  pixel: Pixel;
  /** It is read at the pixel's own place in the viewport. Otherwise `pixel` is the middle of what is read. */
  isOwn: boolean;
  /** How far apart the lookups lie, in texels. */
  spread: number;
  /** How much the pixel's colour changes when the image has other values. */
  weight: number;
}

/** Black, white, and another grey for each lookup, since an edge filter makes the same of any even image. */
const VARIATIONS = [
  [0, 0],
  [1, 0],
  [0, 1],
];

/** The two-dimensional textures of the draw that the replay stands before. */
export function sampledImagesOf(experiment: ExperimentReplay): SampledImage[] {
  return drawInputs(experiment.state).samplers.flatMap(({ name, type, texture, sampler }) => {
    if (type !== GL.SAMPLER_2D || !texture) return [];
    const image = {
      context: experiment.contextId,
      object: texture.id,
      level: parameterOf(texture, GL.TEXTURE_BASE_LEVEL),
    };
    const facts = experiment.factsOf(image);
    if (!facts) return [];
    const [s, t] = [GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T].map((pname) => parameterOf(sampler ?? texture, pname));
    const { width, height, aspects } = facts;
    return { sampler: name, image: { ...image, aspect: aspects[0] }, width, height, wraps: [s, t] };
  });
}

const pixelAt = ({ width, height, wraps }: SampledImage, s: number, t: number): Pixel => [
  wrappedTexel(Math.floor(s * width), width, wraps[0]),
  height - 1 - wrappedTexel(Math.floor(t * height), height, wraps[1]),
];

type Ask = (of: SampledImage, answer: number, variation?: number[]) => void;

/** Which fragments count. Left out, they are those that pass every test and show. */
interface Fragments {
  tests?: readonly Test[];
  withClear?: boolean;
}

function withLookupShader<T>(
  experiment: ExperimentReplay,
  call: number,
  use: (target: StandIn, ask: Ask) => T,
  { tests = TESTS, withClear }: Fragments = {},
): T {
  return withTrial(experiment, call, { formats: [GL.RGBA32UI], tests }, (target, borrowed, draw) => {
    const { gl, state } = experiment;
    const { source, samplers } = lookupTellingShader(shaderOf(linkInUse(experiment), 'fragment'));
    const program = useVariant(experiment, borrowed, source);
    const at = (name: string): WebGLUniformLocation | null => gl.getUniformLocation(program, `gltape_${name}`);
    // Each draw has to meet the same depth and stencil.
    gl.depthMask(false);
    gl.stencilMask(0);
    gl.uniform3fv(at('showing'), (!withClear && showingWeightsOf(state)) || [0, 0, 0]);
    gl.uniform4fv(at('viewport'), state.setting(GL.VIEWPORT) as number[]);
    return use(target, ({ sampler, width, height }, answer, variation = [0, 0]) => {
      gl.uniform1i(at('sampler'), samplers.includes(sampler) ? samplers.indexOf(sampler) : samplers.length);
      gl.uniform1i(at('asked'), answer);
      gl.uniform2f(at('size'), width, height);
      gl.uniform2fv(at('variation'), variation);
      draw();
    });
  });
}

/** Undefined if the draw shows nothing at the pixel, which lies in its scissor box. Else a lookup for each image read. */
export function lookupsAt(
  experiment: ExperimentReplay,
  call: number,
  images: SampledImage[],
  [x, y]: Pixel,
): { alpha: number; lookups: Lookup[] } | undefined {
  return withLookupShader(experiment, call, (target, ask) => {
    const { gl } = experiment;
    const area = { x, y: target.height - 1 - y, width: 1, height: 1 };
    gl.enable(GL.SCISSOR_TEST);
    gl.scissor(area.x, area.y, 1, 1);
    const read = (...asked: Parameters<Ask>): number[] => {
      gl.clearBufferuiv(GL.COLOR, 0, [0, 0, 0, 0]);
      ask(...asked);
      return [...new Float32Array(target.read(new Uint32Array(4), { area }).buffer)];
    };
    if (!read(images[0], LOOKUP_ANSWER.counts)[0]) return undefined;
    const color = read(images[0], LOOKUP_ANSWER.color);
    // A colour that is NaN or infinite hides what it depends on.
    const changeTo = (other: number[]): number[] =>
      other.map((value, n) => (Number.isFinite(value - color[n]) ? Math.min(1, Math.abs(value - color[n])) : 1));
    const lookups = images.flatMap((image): Lookup[] => {
      const [, own, others] = read(image, LOOKUP_ANSWER.counts);
      if (own + others === 0) return [];
      const weightOf = (answer: number): number =>
        Math.max(...VARIATIONS.flatMap((variation) => changeTo(read(image, answer, variation))));
      const weight = weightOf(LOOKUP_ANSWER.colorIfVaried);
      // A lens may read its own place, and then replace that colour with another's.
      const isOwn = own > 0 && (others === 0 || weightOf(LOOKUP_ANSWER.colorIfOwnVaried) > weight / 1000);
      const [s, t] = read(image, isOwn ? LOOKUP_ANSWER.place : LOOKUP_ANSWER.mean);
      const [left, bottom, right, top] = others === 0 ? [0, 0, 0, 0] : read(image, LOOKUP_ANSWER.bounds);
      const spread = Math.max((right - left) * image.width, (top - bottom) * image.height);
      return Number.isFinite(s + t) ? [{ ...image, pixel: pixelAt(image, s, t), isOwn, spread, weight }] : [];
    });
    return { alpha: color[3], lookups };
  });
}

export function placesReadBy(
  experiment: ExperimentReplay,
  call: number,
  image: SampledImage & { isOwn?: boolean },
  fragments?: Fragments,
): TextureMap {
  const read = (target: StandIn, ask: Ask): TextureMap => {
    const { width, height } = target;
    ask(image, image.isOwn ? LOOKUP_ANSWER.place : LOOKUP_ANSWER.mean);
    const places = new Float32Array(flipRows(target.read(new Uint32Array(width * height * 4)), width).buffer);
    return { width, height, places };
  };
  return withLookupShader(experiment, call, read, fragments);
}

/** The pixels of a pass's target that show some pixels of one of its images. */
export function maskThroughPass(experiment: ExperimentReplay, call: number, lookup: Lookup, mask: Mask): Mask {
  const { width, height, places } = placesReadBy(experiment, call, lookup);
  const pixels = new Uint8Array(width * height);
  for (let n = 0; n < pixels.length; n++) {
    if (!places[n * 4 + 2]) continue;
    const [x, y] = pixelAt(lookup, places[n * 4], places[n * 4 + 1]);
    pixels[n] = mask.pixels[y * mask.width + x];
  }
  return { width, height, pixels };
}
