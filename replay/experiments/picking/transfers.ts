// The calls that bring one image's picture into another: passes, blits and copies.

import { blendingOf, depthOrderOf } from '../../../analysis/draws/fragment-order.ts';
import type { FrameFlow, ImageWrite } from '../../../analysis/frame-graph/frame-graph.ts';
import { isWithin } from '../../../analysis/images/touches.ts';
import { clipPositionOf, toWindow } from '../../../analysis/mesh/screen.ts';
import type { Mask } from '../../../analysis/picking/contour.ts';
import { subjectOf } from '../../../analysis/subjects/subjects.ts';
import { argumentsOf } from '../../../core/api/arguments.ts';
import * as GL from '../../../core/api/gl.ts';
import { cached } from '../../../core/collections/cached.ts';
import { sourceOf } from '../../../core/effects/framebuffers.ts';
import { regionWrittenBy } from '../../../core/effects/textures.ts';
import type { ImageRef } from '../../../core/state/image-ref.ts';
import type { Aspect } from '../../../core/state/rules/paints.ts';
import type { Pace } from '../../../core/steps/slices.ts';
import type { Size } from '../../../gl/context/scratch-target.ts';
import type { Inspections } from '../../inspection/inspections.ts';
import type { ExperimentReplay } from '../experiment-replay.ts';
import type { Pixel } from '../pixel-source.ts';
import { targetFactsOf } from '../stand-in-target.ts';
import { unlessUnreadable } from './layers.ts';
import { type SampledImage, sampledImagesOf } from './lookups.ts';

/** Two opposite corners, from the bottom left. A blit may give them the other way round, to flip. */
type Corners = [x0: number, y0: number, x1: number, y1: number];

interface Placed {
  call: number;
  /** Of the image that it writes. */
  size: Size;
  /** It writes nothing outside any of these. */
  boxes: number[][];
}

export interface Copy extends Placed {
  kind: 'copy';
  source: ImageRef;
  sourceSize: Size;
  from: Corners;
  to: Corners;
}

/** A rectangle that lies flat on the screen, and samples what has been drawn. */
export interface ScreenPass extends Placed {
  kind: 'pass';
  images: SampledImage[];
  blending: ReturnType<typeof blendingOf>;
  /** It is depth-tested among other draws, so it may be a floor that is seen from straight above. */
  mayBeObject: boolean;
}

export type Transfer = Copy | ScreenPass;

/** What one call does to each aspect that it writes. */
export type Transfers = Partial<Record<Aspect, Transfer>>;

const boxOf = ([x0, y0, x1, y1]: Corners): number[] => [
  Math.min(x0, x1),
  Math.min(y0, y1),
  Math.abs(x1 - x0),
  Math.abs(y1 - y0),
];

export const reaches = ({ size, boxes }: Transfer, [x, y]: Pixel): boolean =>
  boxes.every((box) => isWithin([x, size.height - 1 - y], box));

/** Undefined where a copy leaves the pixel alone. */
export function copiedPixel(copy: Copy, pixel: Pixel): Pixel | undefined {
  const { from, to, size, sourceSize } = copy;
  if (!reaches(copy, pixel)) return undefined;
  const along = (at: number, n: number): number =>
    Math.floor(from[n] + ((at + 0.5 - to[n]) * (from[n + 2] - from[n])) / (to[n + 2] - to[n]));
  const [x, y] = [along(pixel[0], 0), along(size.height - 1 - pixel[1], 1)];
  return isWithin([x, y], [0, 0, sourceSize.width, sourceSize.height]) ? [x, sourceSize.height - 1 - y] : undefined;
}

export function maskThroughCopy(copy: Copy, mask: Mask): Mask {
  const { width, height } = copy.size;
  const isWhole = [copy.from, copy.to].every((corners) => String(corners) === String([0, 0, width, height]));
  if (isWhole && copy.boxes.length === 1 && mask.width === width && mask.height === height) return mask;
  const pixels = new Uint8Array(width * height).map((_, n) => {
    const from = copiedPixel(copy, [n % width, Math.floor(n / width)]);
    return from ? mask.pixels[from[1] * mask.width + from[0]] : 0;
  });
  return { width, height, pixels };
}

const scissorBoxesOf = ({ state }: ExperimentReplay): number[][] =>
  state.setting(GL.SCISSOR_TEST) ? [[...(state.setting(GL.SCISSOR_BOX) as number[])]] : [];

function copiesAt({ experiment, flow }: TransferSources, { call, node }: ImageWrite): Transfers {
  const { state, capture, contextId } = experiment.before(call);
  const record = capture.call(call);
  const isBlit = record.fn.coreName === 'blitFramebuffer';
  const scissorBoxes = isBlit ? scissorBoxesOf(experiment) : [];
  const size = !experiment.errorOf(call) && flow.nodes[node].target && experiment.factsOf(flow.nodes[node].target);
  if (!size) return {};
  const { srcX0, srcY0, srcX1, srcY1, dstX0, dstY0, dstX1, dstY1, x, y } = argumentsOf(record);
  const [left, bottom, width, height] = regionWrittenBy(record).box;
  const from: Corners = isBlit ? [srcX0, srcY0, srcX1, srcY1] : [x, y, x + width, y + height];
  const to: Corners = isBlit ? [dstX0, dstY0, dstX1, dstY1] : [left, bottom, left + width, bottom + height];
  const copyOf = (aspect: Aspect): Copy | undefined => {
    const source = sourceOf({ state, context: contextId }, aspect);
    const sourceSize = source && experiment.factsOf(source);
    return (
      sourceSize && { kind: 'copy', call, size, boxes: [boxOf(to), ...scissorBoxes], source, sourceSize, from, to }
    );
  };
  return { color: copyOf('color'), depth: copyOf('depth'), stencil: copyOf('stencil') };
}

export interface TransferSources {
  experiment: ExperimentReplay;
  inspections: Inspections;
  flow: FrameFlow;
}

function screenPassAt(sources: TransferSources, { call, node }: ImageWrite): ScreenPass | undefined {
  const { experiment, inspections, flow } = sources;
  const { state, capture, player } = experiment.before(call);
  const isNamed = subjectOf(capture, call)?.object !== undefined;
  const mayBeObject = flow.nodes[node].draws > 1 && depthOrderOf(state) !== undefined;
  if (isNamed && mayBeObject) return undefined;
  const [images, blending, size] = [sampledImagesOf(experiment), blendingOf(state), targetFactsOf(experiment)[0]];
  const scissorBoxes = scissorBoxesOf(experiment);
  if (images.length === 0 || experiment.errorOf(call)) return undefined;

  const inspection = inspections.placesOf({ call }, player);
  const corners = [...inspection.primitives].map((row) => clipPositionOf(inspection, row));
  if (corners.length === 0 || !corners.every((corner) => corner !== null)) return undefined;
  if (corners.some(([, , , w]) => w <= 0 || Math.abs(w / corners[0][3] - 1) > 1e-4)) return undefined;
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => toWindow(inspection, corner)[axis]));
  const [x0, y0, x1, y1] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  const { viewport } = inspection.setup;
  const fillsViewport =
    x0 < viewport[0] + 1 &&
    y0 < viewport[1] + 1 &&
    x1 > viewport[0] + viewport[2] - 1 &&
    y1 > viewport[1] + viewport[3] - 1;
  if (!fillsViewport && (isNamed || mayBeObject)) return undefined;
  const box = boxOf([Math.floor(x0), Math.floor(y0), Math.ceil(x1), Math.ceil(y1)]);
  return { kind: 'pass', call, size, boxes: [box, viewport, ...scissorBoxes], images, blending, mayBeObject };
}

const known = new WeakMap<FrameFlow, Map<number, Map<number, Transfers>>>();

/**
 * Those of one context in a frame, by call. A call that GL refuses is none, and nor is an object with a drawn texture.
 * They are found in one go, since each step back replays the frame.
 */
export async function transfersOf(sources: TransferSources, pace: Pace): Promise<Map<number, Transfers>> {
  const { experiment, flow } = sources;
  const { capture, contextId } = experiment;
  const byContext = cached(known, flow, () => new Map());
  if (byContext.has(contextId)) return byContext.get(contextId) as Map<number, Transfers>;
  const isCopy = (call: number): boolean => capture.tape.functionAt(capture.positionOf(call)).category === 'copy';
  const writes = [...flow.writes.values()]
    .flatMap((all) => all.filter(({ call, mayShowImage }) => mayShowImage || isCopy(call)))
    .filter(({ node }) => flow.nodes[node].context === contextId)
    .sort((a, b) => a.call - b.call);
  const found = new Map<number, Transfers>();
  for (const [n, write] of writes.entries()) {
    if (found.has(write.call)) continue;
    await pace(n / writes.length);
    const pass = write.mayShowImage ? unlessUnreadable(() => screenPassAt(sources, write)) : undefined;
    found.set(write.call, write.mayShowImage ? { color: pass, depth: pass } : copiesAt(sources, write));
  }
  byContext.set(contextId, found);
  return found;
}
