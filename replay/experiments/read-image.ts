import type { ImageContents, Texels } from '../../analysis/images/texels.ts';
import { objectName } from '../../analysis/mesh/problems.ts';
import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import { FRAGMENT_PREAMBLE } from '../../core/api/helper-shaders.ts';
import type { ImageFacts, ImageRef } from '../../core/state/image-ref.ts';
import type { Aspect } from '../../core/state/rules/paints.ts';
import { Scratch } from '../../gl/context/scratch-target.ts';
import type { Area } from '../playback/drawing-buffer.ts';
import { readCanvasArea } from '../playback/drawing-buffer.ts';
import type { Lab } from './lab.ts';
import { type Sampling, sampleTexture, useCovering, withTexture } from './sample-texture.ts';

const ADDING_SHADER = `${FRAGMENT_PREAMBLE}uniform float value; out vec4 color; void main() { color = vec4(value, 0, 0, 0); }`;

export const imageName = ({ capture }: Lab, { object }: ImageRef): string =>
  object ? objectName(capture, object) : 'The canvas';

function pointOf({ aspects }: ImageFacts): number {
  if (aspects.length > 1) return GL.DEPTH_STENCIL_ATTACHMENT;
  return { color: GL.COLOR_ATTACHMENT0, depth: GL.DEPTH_ATTACHMENT, stencil: GL.STENCIL_ATTACHMENT }[aspects[0]];
}

/** Runs `work` with the image as the read framebuffer. */
function reading<T>(
  { gl, executor }: Lab,
  { object, level = 0, layer = 0 }: ImageRef,
  facts: ImageFacts,
  work: () => T,
): T {
  const framebuffer = object ? gl.createFramebuffer() : null;
  const [handle, point, { target }] = [executor.handleOf(object), pointOf(facts), facts];
  gl.bindFramebuffer(GL.READ_FRAMEBUFFER, framebuffer);
  if (target === GL.RENDERBUFFER) gl.framebufferRenderbuffer(GL.READ_FRAMEBUFFER, point, target, handle);
  else if (target === GL.TEXTURE_2D_ARRAY) gl.framebufferTextureLayer(GL.READ_FRAMEBUFFER, point, handle, level, layer);
  else if (object)
    gl.framebufferTexture2D(
      GL.READ_FRAMEBUFFER,
      point,
      target === GL.TEXTURE_2D ? target : GL.TEXTURE_CUBE_MAP_POSITIVE_X + layer,
      handle,
      level,
    );
  try {
    return work();
  } finally {
    gl.deleteFramebuffer(framebuffer);
  }
}

/** No shader can sample a renderbuffer or the canvas, so the read framebuffer is copied to a texture. */
function sampleCopy(lab: Lab, facts: ImageFacts, sampling: Sampling): Texels {
  const { gl } = lab;
  const [texture, framebuffer] = [gl.createTexture(), gl.createFramebuffer()];
  const box = [0, 0, facts.width, facts.height] as const;
  withTexture(lab, GL.TEXTURE_2D, texture, () =>
    gl.texStorage2D(GL.TEXTURE_2D, 1, facts.sized, facts.width, facts.height),
  );
  gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(GL.DRAW_FRAMEBUFFER, pointOf(facts), GL.TEXTURE_2D, texture, 0);
  gl.blitFramebuffer(
    ...box,
    ...box,
    facts.aspects[0] === 'color' ? GL.COLOR_BUFFER_BIT : GL.DEPTH_BUFFER_BIT,
    GL.NEAREST,
  );
  gl.deleteFramebuffer(framebuffer);
  try {
    return sampleTexture(lab, texture, { ...sampling, facts: { ...facts, target: GL.TEXTURE_2D } });
  } finally {
    gl.deleteTexture(texture);
  }
}

/** Each bit of the read framebuffer's stencil is tested by a draw that adds its value. */
function readStencil(lab: Lab, facts: ImageFacts, area: Area): Uint8Array<ArrayBuffer> {
  const { gl } = lab;
  return new Scratch(lab, facts.width, facts.height, [GL.RGBA8]).during((scratch) => {
    scratch.copyDepthAndStencil(facts.sized);
    const { program, cover } = useCovering(lab, ADDING_SHADER, scratch);
    for (const cap of [GL.STENCIL_TEST, GL.BLEND]) gl.enable(cap);
    gl.blendFunc(GL.ONE, GL.ONE);
    for (let bit = 1; bit < 256; bit <<= 1) {
      gl.stencilFunc(GL.EQUAL, bit, bit);
      gl.uniform1f(gl.getUniformLocation(program, 'value'), bit / 255);
      cover();
    }
    return scratch.read(Uint8Array, 0, area);
  });
}

function shrunk(bytes: Uint8Array<ArrayBuffer>, { area, width, height }: Sampling): Uint8Array<ArrayBuffer> {
  if (width === area.width && height === area.height) return bytes;
  const pixels = new Uint32Array(bytes.buffer);
  const from = (at: number, size: number, whole: number): number => Math.floor(((at + 0.5) * whole) / size);
  const small = new Uint32Array(width * height).map(
    (_, n) =>
      pixels[from(Math.floor(n / width), height, area.height) * area.width + from(n % width, width, area.width)],
  );
  return new Uint8Array(small.buffer);
}

function texelsOf(lab: Lab, image: ImageRef, given: ImageFacts, aspect: Aspect, sampling: Sampling): Texels {
  if (!image.object && aspect === 'color') return shrunk(readCanvasArea(lab.context, sampling.area), sampling);
  // The canvas's depth and stencil copy to this format alone.
  const facts: ImageFacts = image.object
    ? given
    : { ...given, sized: GL.DEPTH24_STENCIL8, values: 'float', aspects: ['depth', 'stencil'] };
  return lab.aside(() => {
    lab.reset();
    if (aspect === 'stencil') {
      const bytes = shrunk(
        reading(lab, image, facts, () => readStencil(lab, facts, sampling.area)),
        sampling,
      );
      return Uint32Array.from(bytes, (byte, at) => (at % 4 === 3 ? 1 : byte));
    }
    if (facts.target === 0 || facts.target === GL.RENDERBUFFER)
      return reading(lab, image, facts, () => sampleCopy(lab, facts, sampling));
    return sampleTexture(lab, lab.executor.handleOf(image.object) as WebGLTexture, sampling);
  });
}

/** An image as it is where the lab stands; or, with `pixel`, that one texel of it, counted from the top left. */
export function readImage(
  lab: Lab,
  image: ImageRef,
  { most, pixel }: { most?: number; pixel?: [number, number] } = {},
): ImageContents {
  const { context } = lab;
  const { level = 0, layer = 0 } = image;
  const facts = lab.factsOf(image);
  const name = imageName(lab, image);
  if (!facts || facts.width * facts.height === 0)
    throw new RangeError(`${name} has no image at level ${level}, layer ${layer} at that call.`);
  const aspect = image.aspect ?? facts.aspects[0];
  if (!facts.aspects.includes(aspect))
    throw new RangeError(`${name} has no ${aspect}: it has ${facts.aspects.join(' and ')}.`);
  if (lab.cursor.objects.get(image.object)?.deleted)
    throw new RangeError(`${name} is deleted at that call, so GL won't give its contents.`);
  const area = pixel
    ? { x: pixel[0], y: facts.height - 1 - pixel[1], width: 1, height: 1 }
    : { x: 0, y: 0, width: facts.width, height: facts.height };
  const scale = Math.min(1, (most ?? Number.POSITIVE_INFINITY) / Math.max(area.width, area.height));
  const [width, height] = [area.width, area.height].map((side) => Math.max(1, Math.round(side * scale)));
  context.drainErrors();
  const values = texelsOf(lab, image, facts, aspect, { facts, level, layer, area, width, height });
  const [error] = context.drainErrors();
  if (error) throw new RangeError(`${name} can't be read on this machine (${enumName(error, 'error')}).`);
  return { facts, aspect, width, height, values, obstacles: [] };
}
