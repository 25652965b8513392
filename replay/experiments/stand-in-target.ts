// Where a draw goes when it is made once more, so that its result can be read apart from the page's picture.

import { viewCountOf } from '../../analysis/images/touches.ts';
import * as GL from '../../core/api/gl.ts';
import { drawTargetsOf, type ImageFacts } from '../../core/state/image-ref.ts';
import { type BorrowedContext, borrow } from '../../gl/context/borrowed-context.ts';
import {
  type Area,
  attachmentPointOf,
  blit,
  type Pixels,
  ScratchTarget,
  type Size,
} from '../../gl/context/scratch-target.ts';
import { readCanvas } from '../../gl/images/canvas.ts';
import type { ReplayContext } from '../portability/replay-context.ts';
import type { ExperimentReplay } from './experiment-replay.ts';

type Borrowed = BorrowedContext<ReplayContext>;

export interface StandIn extends Size {
  /** At least 1. */
  samples: number;
  views: number;
  /** The page's target has samples that this can't have, or a depth that it can't test against. */
  isApproximate: boolean;
  /** Gives it an empty depth image, in place of the page's. */
  attachDepth(): void;
  /** Four values a pixel, bottom row first. Samples are averaged. */
  read<T extends Pixels>(into: T, part?: { area?: Area; attachment?: number; view?: number }): T;
}

export interface StandInAsk {
  formats: number[];
  /** Has as many samples as the page's target. It takes the one format RGBA8. */
  multisampled?: boolean;
}

/** The images of the draw framebuffer that exist. */
export function targetFactsOf(experiment: ExperimentReplay): (ImageFacts & { aspect: string; object: number })[] {
  const found = drawTargetsOf(experiment.state, experiment.contextId).flatMap(({ image }) => {
    const facts = experiment.factsOf(image);
    const { aspect, object } = image;
    return facts && aspect && facts.aspects.includes(aspect) ? { ...facts, aspect, object } : [];
  });
  if (found.length === 0 || found[0].width * found[0].height === 0)
    throw new RangeError("The draw's framebuffer has no image.");
  return found;
}

/** A clear of the draw framebuffer that no scissor box, mask or discard stops. */
export function clearWhole(context: ReplayContext, clear: () => void): void {
  borrow(context, (briefly) => {
    for (const cap of [GL.SCISSOR_TEST, GL.RASTERIZER_DISCARD]) briefly.set('disable', cap);
    clear();
  });
}

/** Attaches a new image to the draw framebuffer, and leaves the textures bound that the page's draw samples. */
function attachLayers(borrowed: Borrowed, format: number, point: number, size: Size, views: number): WebGLTexture {
  const { gl, context } = borrowed;
  const texture = borrowed.create('Texture');
  borrow(context, (briefly) => {
    briefly.bindTexture(GL.TEXTURE_2D_ARRAY, texture);
    gl.texStorage3D(GL.TEXTURE_2D_ARRAY, 1, format, size.width, size.height, views);
  });
  context.call('framebufferTextureMultiviewOVR', GL.DRAW_FRAMEBUFFER, point, texture, 0, 0, views);
  return texture;
}

export function attachSamples(borrowed: Borrowed, format: number, point: number, size: Size, samples: number): void {
  const { gl } = borrowed;
  const image = borrowed.create('Renderbuffer');
  borrowed.bindRenderbuffer(image);
  gl.renderbufferStorageMultisample(GL.RENDERBUFFER, samples, format, size.width, size.height);
  gl.framebufferRenderbuffer(GL.DRAW_FRAMEBUFFER, point, GL.RENDERBUFFER, image);
}

/** Attaches the page's own depth and stencil, since no blit can copy their samples or views. */
function shareDepthAndStencil({ state, executor, context, gl }: ExperimentReplay): void {
  for (const [point, { value }] of state.drawFramebuffer.value.attachments) {
    if (!value || (point >= GL.COLOR_ATTACHMENT0 && point < GL.DEPTH_ATTACHMENT)) continue;
    const { object, level, layer, views } = value;
    const handle = executor.handleOf(object.id);
    if (views) context.call('framebufferTextureMultiviewOVR', GL.DRAW_FRAMEBUFFER, point, handle, level, layer, views);
    else gl.framebufferRenderbuffer(GL.DRAW_FRAMEBUFFER, point, GL.RENDERBUFFER, handle);
  }
}

/** No framebuffer can have the canvas's depth, so the canvas itself stands in. */
function canvasAsStandIn(borrowed: Borrowed, size: Size, samples: number): StandIn {
  const { gl, context } = borrowed;
  borrowed.change(GL.DRAW_BUFFER0, (buffer: number) => gl.drawBuffers([buffer]), GL.BACK);
  return {
    ...{ ...size, samples, views: 1, isApproximate: false },
    attachDepth: () => clearWhole(context, () => gl.clearBufferfv(GL.DEPTH, 0, [1])),
    read(into, { area = { x: 0, y: 0, ...size } } = {}) {
      into.set(readCanvas(context, area));
      return into;
    },
  };
}

/**
 * Runs `use` with a stand-in for the draw framebuffer, which has its depth and stencil if their tests are on. The replay
 * stands before the draw. If those could not be copied, it has to seek again afterwards.
 */
export function withStandInTarget<T>(
  experiment: ExperimentReplay,
  borrowed: Borrowed,
  { formats, multisampled }: StandInAsk,
  use: (target: StandIn) => T,
): T {
  const { gl, context } = borrowed;
  const targets = targetFactsOf(experiment);
  const size = { width: targets[0].width, height: targets[0].height };
  const views = viewCountOf(experiment.state);
  const isOn = (aspect: string): boolean =>
    aspect !== 'color' && gl.isEnabled(aspect === 'depth' ? GL.DEPTH_TEST : GL.STENCIL_TEST);
  const tested = targets.filter(({ aspect }) => isOn(aspect));
  // A test with no image passes, though the stand-in may have that image for the other's sake.
  for (const [aspect, cap] of Object.entries({ depth: GL.DEPTH_TEST, stencil: GL.STENCIL_TEST }))
    if (!tested.some((each) => each.aspect === aspect)) gl.disable(cap);
  const ownSamples: number = multisampled && targets[0].samples > 0 ? gl.getParameter(GL.SAMPLES) : 0;
  const needsOwn = tested.length > 0 && (ownSamples > 0 || views > 0);
  const isAttachable = !targets.some(
    ({ aspect, object }) => aspect !== 'color' && experiment.cursor.objects.get(object)?.deleted,
  );
  const shares = needsOwn && isAttachable;
  const samples = needsOwn && !shares ? 0 : ownSamples;
  const [shape, isApproximate] = [{ ...size, samples: samples || 1, views: views || 1 }, needsOwn && !shares];

  const inScratch = (scratch: ScratchTarget): T => {
    const layers: WebGLTexture[] = [];
    const attach = (format: number, point = attachmentPointOf(format)): void => {
      if (views) layers.push(attachLayers(borrowed, format, point, size, views));
      else attachSamples(borrowed, format, point, size, samples);
    };
    const points = formats.map((_, n) => GL.COLOR_ATTACHMENT0 + n);
    for (const [n, format] of formats.entries()) attach(format, points[n]);
    gl.drawBuffers(points);
    if (shares) shareDepthAndStencil(experiment);
    else if (tested[0] && !views)
      clearWhole(context, () => scratch.copyDepthAndStencil(tested[0].object ? tested[0].sized : GL.DEPTH24_STENCIL8));
    const read: StandIn['read'] = (into, { area, attachment = 0, view = 0 } = {}) =>
      !samples && !views
        ? scratch.read(into, area, attachment)
        : borrow(context, (briefly) => {
            briefly.bindFramebuffer(gl.getParameter(GL.DRAW_FRAMEBUFFER_BINDING), GL.READ_FRAMEBUFFER);
            return ScratchTarget.during(briefly, size, views ? [] : formats, (plain) => {
              if (views) gl.framebufferTextureLayer(GL.DRAW_FRAMEBUFFER, points[0], layers[attachment], 0, view);
              else clearWhole(context, () => blit(briefly, size, GL.COLOR_BUFFER_BIT));
              return plain.read(into, area);
            });
          });
    return use({ ...shape, isApproximate, attachDepth: () => attach(GL.DEPTH_COMPONENT32F), read });
  };

  try {
    if (shares && !targets[0].object) return use(canvasAsStandIn(borrowed, size, samples));
    borrowed.bindFramebuffer(gl.getParameter(GL.DRAW_FRAMEBUFFER_BINDING), GL.READ_FRAMEBUFFER);
    return ScratchTarget.during(borrowed, size, [], inScratch);
  } finally {
    if (shares) experiment.player.replacedNextDraw();
  }
}
