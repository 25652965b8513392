// Which of the images that a pass samples is the picture that it shows.

import { type FrameFlow, imageKeyOf, originsOf } from '../../../analysis/frame-graph/frame-graph.ts';
import { listPaints } from '../../../analysis/images/paint-targets.ts';
import type { Capture } from '../../../core/format/capture.ts';
import { type ImageRef, isSameImage } from '../../../core/state/image-ref.ts';
import type { Lookup, SampledImage } from './lookups.ts';
import type { ScreenPass } from './transfers.ts';

/** An image that a pass samples, with the node that last wrote it in the pass's frame, if one did. */
export type Input = SampledImage & { node?: number; writtenAt: number };

/** An image that changes the pixel by less than this share of what another does is not what is seen. */
const LEAST_SHARE = 0.25;

/** The images of a pass that have been drawn to. */
export function inputsOf(capture: Capture, { call, images }: ScreenPass, flow: FrameFlow): Input[] {
  const paints = listPaints(capture);
  return images.flatMap((sampled): Input[] => {
    const write = flow.writes.get(imageKeyOf(sampled.image))?.findLast((each) => each.call < call);
    const reader = flow.nodes.findLast(({ first }) => first <= call);
    if (write) {
      // An upload may have taken the place of what was drawn.
      const isFed = reader?.inputs.some(({ node }) => node === write.node);
      return isFed ? [{ ...sampled, node: write.node, writtenAt: write.call }] : [];
    }
    const earlier = paints.findLast(
      (paint) => paint.call < call && paint.target && isSameImage(paint.target, sampled.image),
    );
    return earlier ? [{ ...sampled, writtenAt: earlier.call }] : [];
  });
}

/** Whether a pass adds to an image only what was made from that image, as bloom does. */
export function isEffectOn(capture: Capture, image: ImageRef, pass: ScreenPass, flow: FrameFlow): boolean {
  const own = flow.writes.get(imageKeyOf(image)) ?? [];
  const since = own.findLast(({ call, replaces }) => replaces && call < pass.call)?.call ?? 0;
  const writers = new Set(own.flatMap(({ call, node }) => (call >= since && call < pass.call ? node : [])));
  const isMadeFromImage = ({ node }: Input): boolean =>
    node !== undefined && [...originsOf(flow, node).keys()].some((origin) => writers.has(origin));
  const inputs = inputsOf(capture, pass, flow);
  return inputs.length > 0 && inputs.every(isMadeFromImage);
}

/** The inputs that the pixel shows, the most direct first. `steps` counts the passes since the scene's draws. */
export function mainInputs(all: (Input & Lookup)[], flow: FrameFlow): (Input & Lookup & { steps: number })[] {
  const preferring = <Each>(list: Each[], isPreferred: (each: Each) => boolean): Each[] =>
    list.some(isPreferred) ? list.filter(isPreferred) : list;
  const ofFrame = preferring(all, ({ node }) => node !== undefined);
  const colors = preferring(ofFrame, ({ image }) => image.aspect === 'color').map((input) => {
    const origins = input.node === undefined ? new Map<number, number>() : originsOf(flow, input.node);
    const toScenes = [...origins].flatMap(([node, steps]) => (flow.nodes[node].isSimple ? [] : steps));
    return { ...input, origins, steps: toScenes.length > 0 ? Math.min(...toScenes) : origins.size };
  });
  // A blur of one input, or a second target of the same draws, shows nothing that the input lacks.
  const isMadeFrom = (a: number, b: number): boolean =>
    a !== b && colors[a].origins.has(colors[b].node ?? -1) && (colors[a].node !== colors[b].node || a > b);
  const sources = colors.flatMap((input, b) => {
    if (colors.some((_, other) => isMadeFrom(b, other))) return [];
    const weights = colors.map(({ weight }, a) => (a === b || isMadeFrom(a, b) ? weight : 0));
    return { ...input, weight: Math.max(...weights) };
  });
  const most = Math.max(...sources.map(({ weight }) => weight));
  return sources
    .filter(({ weight }) => weight >= most * LEAST_SHARE)
    .sort((a, b) => a.steps - b.steps || b.weight - a.weight);
}
