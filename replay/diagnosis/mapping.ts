// Pictures that are laid onto their objects wrongly.

import type { Suspect } from '../../analysis/diagnosis/suspect.ts';
import { type Bounds, bleedIn, isKinked, plainPartIn } from '../../analysis/diagnosis/texture-map.ts';
import { isQuad } from '../../analysis/frame-graph/frame-graph.ts';
import { objectName } from '../../analysis/mesh/problems.ts';
import type { Remedy } from '../../analysis/values/edit.ts';
import * as GL from '../../core/api/gl.ts';
import { Rewriter } from '../../core/glsl/rewriter.ts';
import { grouped } from '../../core/text/numbers.ts';
import { placesReadBy, type SampledImage, sampledImagesOf } from '../experiments/picking/lookups.ts';
import { readImage } from '../experiments/read-image.ts';
import { andOthers } from './choosing.ts';
import type { Diagnosing } from './diagnosing.ts';
import type { SurveyedDraw } from './survey.ts';

const MOST_PICTURES = 2;
const LEAST_SIDE = 8;

/** `moved` is GLSL for a place `at` within the bounds, in texels. An edit of a shader holds for all of its draws. */
async function withPlacesMoved(
  diagnosing: Diagnosing,
  [draw]: SurveyedDraw[],
  { image, width, height }: SampledImage,
  { bounds, moved, description }: { bounds: Bounds; moved: string; description: string },
): Promise<Remedy[]> {
  const readsOther = ({ program, samplers }: SurveyedDraw): boolean =>
    program === draw.program && !samplers.some(({ object }) => object === image.object);
  if (!draw.seen.pixel || diagnosing.draws.some(readsOther)) return [];
  const run = (await diagnosing.runAt(draw.call, draw.seen.pixel))?.run;
  const lookup = run?.texels
    .flatMap(({ origin }) => (origin.kind === 'texel' ? origin.lookup : []))
    .find(({ sampler, form }) => sampler?.object === image.object && !form.isFetch && !form.isProjected);
  if (!run || !lookup) return [];
  const rewriter = new Rewriter(run.shader);
  rewriter.prepend(`highp vec2 gltape_move(highp vec2 place) {
    highp vec2 size = vec2(${width}, ${height}), at = place * size, least = ${cornerOf(bounds, 0)}, most = ${cornerOf(bounds, 1)};
    return all(greaterThan(at, least - .5)) && all(lessThan(at, most + .5)) ? (${moved}) / size : place;
  }`);
  rewriter.wrap(lookup.call.operands[1], 'gltape_move(', ')');
  return [{ description, edits: [{ kind: 'shader', from: run.shader.source, to: rewriter.print() }] }];
}

const cornerOf = (bounds: Bounds, side: number): string => `vec2(${bounds.map((ends) => ends[side].toFixed(4))})`;

async function faultIn(
  diagnosing: Diagnosing,
  group: SurveyedDraw[],
  read: SampledImage,
): Promise<Suspect | undefined> {
  const [draw] = group;
  const { experiment } = diagnosing;
  const { object } = read.image;
  const picture = { ...read, values: readImage(experiment.before(draw.call), read.image).values as Uint8Array };
  const map = placesReadBy(experiment, draw.call, read, { tests: ['culled', 'scissor'], withClear: true });
  const texture = objectName(experiment.capture, object);
  const suspect = (kind: string, text: string, remedies: Remedy[] = []): Suspect => ({
    ...{ kind, likely: false, size: draw.seen.count, remedies },
    message: `${diagnosing.nameOf(draw.call)} ${text}${andOthers(group)}`,
    ...diagnosing.about(...group),
  });

  const isLinear = draw.samplers.some((each) => each.object === object && each.magFilter === GL.LINEAR);
  const bleed = bleedIn(map, picture, isLinear);
  if (bleed) {
    const { bounds, within, line, isByFilter } = bleed;
    const moved = `clamp(at, ${cornerOf(within, 0)}, ${cornerOf(within, 1)})`;
    return suspect(
      'atlas-bleed',
      `may have a line of a wrong colour along an edge. Its tile reaches ${line.axis ? 'row' : 'column'} ${grouped(line.at)} of ${texture}, where another tile begins. Pad the tiles, or move the texture coordinates in to the centres of the tile's last texels${isByFilter ? ', or filter with `NEAREST`' : ''}.`,
      await withPlacesMoved(diagnosing, group, read, {
        bounds,
        moved,
        description: 'its lookups kept inside the tile',
      }),
    );
  }
  const isShared = diagnosing.draws.some(
    (other) =>
      !group.includes(other) && other.pass === draw.pass && other.samplers.some((each) => each.object === object),
  );
  const bounds = group.length === 1 && !isShared ? plainPartIn(map, picture) : undefined;
  if (bounds) {
    const [wide, high] = bounds.map(([least, most]) => grouped(Math.ceil(most - least)));
    const moved = '(at - least) / (most - least) * size';
    return suspect(
      'texture-stretched',
      `has a plain colour, though ${texture} has a pattern: it shows only ${wide} × ${high} of its ${grouped(read.width)} × ${grouped(read.height)} texels. Check the range of its texture coordinates, and the texture's repeat or transform.`,
      await withPlacesMoved(diagnosing, group, read, { bounds, moved, description: 'the whole picture laid on it' }),
    );
  }
  if (!isQuad(experiment.capture.call(draw.call)) || !isKinked(map)) return undefined;
  return suspect(
    'texture-kinked',
    `has a kink in its picture, ${texture}, along its diagonal. It is no parallelogram, and with no perspective each of its triangles is filled on its own. Draw it with a real perspective, or weight the texture coordinates and divide in the fragment shader.`,
  );
}

export async function mappingFault(diagnosing: Diagnosing, group: SurveyedDraw[]): Promise<Suspect | undefined> {
  const [{ call }] = group;
  const pictures = sampledImagesOf(diagnosing.experiment.before(call)).filter(
    ({ image, width, height }) => Math.min(width, height) >= LEAST_SIDE && diagnosing.isPicture(call, image.object),
  );
  for (const read of pictures.slice(0, MOST_PICTURES)) {
    const suspect = await faultIn(diagnosing, group, read);
    if (suspect) return suspect;
  }
  return undefined;
}
