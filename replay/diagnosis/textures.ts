// Textures that are not the picture that was meant, or are read in the wrong colour space.

import type { Lookup } from '../../analysis/debugger/footprint.ts';
import { valuesLeadingTo } from '../../analysis/debugger/origins.ts';
import type { Suspect } from '../../analysis/diagnosis/suspect.ts';
import { brightestAt } from '../../analysis/images/shades.ts';
import { objectName } from '../../analysis/mesh/problems.ts';
import { subjectOf } from '../../analysis/subjects/subjects.ts';
import { brightnessOf } from '../../analysis/trace/shares.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import { argument } from '../../core/api/arguments.ts';
import * as GL from '../../core/api/gl.ts';
import { Rewriter } from '../../core/glsl/rewriter.ts';
import { factsAt } from '../../core/state/image-ref.ts';
import { printable } from '../../core/text/printable.ts';
import type { PixelRun } from '../experiments/debugger/pixel-run.ts';
import { readImage } from '../experiments/read-image.ts';
import { isVarying } from '../experiments/tracing/cause.ts';
import { andOthers, groupsToTry } from './choosing.ts';
import type { Diagnosing, Focused } from './diagnosing.ts';
import { mappingFault } from './mapping.ts';
import type { SurveyedDraw } from './survey.ts';
import { toneMappingFault } from './tone-mapping.ts';

const MOST_RUNS = 2;
const MOST_LOOKUPS = 8;
const GAMMA = 2.2;
/** From a stored byte to the screen, the exponent is 1 for a picture that looks as it was made. */
const RIGHT_EXPONENTS = [0.6, 1.7];

/** 2D engines draw a plain shape as its vertex colour times one white texel. */
export const isVertexColor = ({ run, output }: PixelRun): boolean =>
  valuesLeadingTo([output]).some(
    (value) =>
      isVarying(run, value) &&
      value.numbers.length === 4 &&
      value.numbers.every((part, n) => Math.abs(part - output.numbers[n]) < 0.01),
  );

/** Whether a texture has been given a size and nothing else. */
function isNeverWritten(diagnosing: Diagnosing, object: number, call: number): boolean {
  const { experiment, canvas } = diagnosing;
  const image = { ...canvas, object };
  const writers = diagnosing.writersOf(image).filter((writer) => writer.call < call);
  const isFilled = writers.some(
    ({ kind, call: at }) => kind !== 'upload' || argument(experiment.capture.call(at), 'pixels') !== null,
  );
  return (
    !isFilled &&
    readImage(experiment.after(call), image, { most: 64 }).values.every((value, at) => value === 0 || at % 4 === 3)
  );
}

/** Undefined unless a lookup reads no texture, an empty one, or a single texel. */
export function placeholderSuspect(
  diagnosing: Diagnosing,
  group: SurveyedDraw[],
  { sampler }: Lookup,
  isBlack: boolean,
): Suspect | undefined {
  if (sampler?.aspect !== 'color') return undefined;
  const [{ call, seen }] = group;
  const { object, whyBlack, levels, name } = sampler;
  const texture = object === undefined ? '' : objectName(diagnosing.experiment.capture, object);
  const isSingle = object !== undefined && levels[0][0] * levels[0][1] === 1;
  const what =
    levels.length === 0
      ? `has no picture: ${whyBlack}`
      : isSingle
        ? `reads ${texture}, which is a single texel: the usual stand-in for an image that has not come`
        : object !== undefined &&
          isBlack &&
          isNeverWritten(diagnosing, object, call) &&
          `reads ${texture}, which is empty`;
  if (!what) return undefined;
  return {
    kind: 'placeholder-texture',
    likely: isBlack,
    message: `${diagnosing.nameOf(call)} ${isBlack ? 'is black' : 'may lack its picture'}, since \`${printable(name)}\` ${what}. Check that the image has loaded, that it is uploaded after that, and that its texture is bound on the sampler's unit.${andOthers(group)}`,
    ...diagnosing.about(...group),
    size: seen.count,
  };
}

/** What passes after a draw's own do to its brightness, as an exponent. Undefined where that can't be told. */
function laterExponentOf(diagnosing: Diagnosing, { pass, seen }: SurveyedDraw): number | undefined {
  const { experiment, picture } = diagnosing;
  if (!pass.image?.object) return 1;
  const [x, y] = seen.pixel ?? [0, 0];
  if (Math.abs(pass.width / pass.height - picture.width / picture.height) > 0.02) return undefined;
  const { values, facts } = readImage(experiment.after(pass.node.last), pass.image, { pixel: [x, y] });
  const stored = brightestAt(values, 0) / (facts.values === 'bytes' ? 255 : 1);
  const own = facts.srgb ? stored ** GAMMA : stored;
  const scale = picture.width / pass.width;
  const shown =
    brightestAt(picture.values, Math.floor((y + 0.5) * scale) * picture.width + Math.floor((x + 0.5) * scale)) / 255;
  if (own < 0.01 || own > 0.6) return undefined;
  return Math.abs(shown - own ** (1 / GAMMA)) < Math.abs(shown - own) ? 1 / GAMMA : 1;
}

function withExponent({ run: { shader } }: PixelRun, { call }: Lookup, exponent: number): Edit {
  const rewriter = new Rewriter(shader);
  rewriter.prepend(
    `highp vec4 gltape_convert(highp vec4 c) { return vec4(pow(c.rgb, vec3(${exponent.toFixed(4)})), c.a); }`,
  );
  rewriter.wrap(call, 'gltape_convert(', ')');
  return { kind: 'shader', from: shader.source, to: rewriter.print() };
}

const ENGINE_ADVICE: Record<string, [washedOut: string, tooDark: string] | undefined> = {
  'three.js': [
    'Set `texture.colorSpace = THREE.SRGBColorSpace`.',
    'End the passes with an `OutputPass`, or a `ShaderMaterial` with `#include <colorspace_fragment>`.',
  ],
};

async function faultOf(diagnosing: Diagnosing, group: SurveyedDraw[], found: PixelRun): Promise<Suspect | undefined> {
  const [draw] = group;
  const { capture, cursor } = diagnosing.experiment;
  const { run, output, index, vary } = found;
  for (const [varied, { origin, numbers }] of [...run.texels.entries()].slice(0, MOST_LOOKUPS)) {
    const lookup = origin.kind === 'texel' ? origin.lookup : undefined;
    const { object, target } = lookup?.sampler ?? {};
    if (!lookup || object === undefined || target !== GL.TEXTURE_2D || numbers.length < 4) continue;
    const image = { ...diagnosing.canvas, object };
    if (!diagnosing.isPicture(draw.call, object)) continue;
    const channel = numbers.indexOf(brightnessOf(numbers));
    const only = (scale: number): number[] => [1, 1, 1, 0].with(channel, scale);
    const [quarter, none] = await vary(
      index,
      [0.25, 0].map((scale) => ({ varied, variation: only(scale) })),
    );
    // A colour picture's red makes the red alone, as a map of normals or of roughness does not.
    const changes = none.slice(0, 3).map((value, n) => Math.abs(output.numbers[n] - value));
    if (!(changes[channel] > 0.02) || changes.some((change, n) => n !== channel && change > changes[channel] / 3))
      continue;
    const placeholder = placeholderSuspect(diagnosing, group, lookup, false);
    const facts = factsAt(cursor.seek(draw.call), image);
    if (placeholder || !facts) return isVertexColor(found) ? undefined : placeholder;

    const own =
      Math.log((quarter[channel] - none[channel]) / (output.numbers[channel] - none[channel])) / Math.log(0.25);
    const exponent = own * (facts.srgb ? GAMMA : 1) * (laterExponentOf(diagnosing, draw) ?? NaN);
    const isWashedOut = exponent < RIGHT_EXPONENTS[0] && !facts.srgb;
    if (!isWashedOut && !(exponent > RIGHT_EXPONENTS[1])) return toneMappingFault(diagnosing, group, found, varied);
    const advice = ENGINE_ADVICE[subjectOf(capture, draw.call)?.engine ?? '']?.[Number(!isWashedOut)];
    const texture = objectName(capture, object);
    const why = isWashedOut
      ? `looks washed out. Its colour picture, ${texture}, is read as if it were linear, and the result is then encoded for the screen a second time. ${advice ?? 'Store it as `SRGB8_ALPHA8`, or decode it in the shader.'}`
      : `looks too dark. Its colour picture, ${texture}, is decoded from sRGB, and the result is not encoded again for the screen. ${advice ?? 'Encode the colour at the end, or read the picture as it is.'}`;
    return {
      kind: 'color-space',
      likely: false,
      message: `${diagnosing.nameOf(draw.call)} ${why}${andOthers(group)}`,
      ...diagnosing.about(...group),
      size: draw.seen.count,
      remedies: [
        {
          description: `its texels ${isWashedOut ? 'decoded' : 'encoded'}`,
          edits: [withExponent(found, lookup, isWashedOut ? GAMMA : 1 / GAMMA)],
        },
      ],
    };
  }
  return undefined;
}

export async function findTextureFaults(diagnosing: Diagnosing, focused: Focused): Promise<Suspect[]> {
  const draws = diagnosing.draws.filter(
    ({ call, seen, black, samplers }) =>
      seen.count > 2 * black.count &&
      samplers.some(
        ({ object, target }) => object !== undefined && target === GL.TEXTURE_2D && diagnosing.isPicture(call, object),
      ),
  );
  const groups = groupsToTry(draws, focused, {
    keyOf: ({ samplers }) => String(samplers.map(({ object }) => object)),
    sizeOf: ({ seen }) => seen.count,
    most: MOST_RUNS,
  });
  const colorFaults = await diagnosing.suspectsOf(groups, async (_, group) => {
    const [{ call, seen }] = group;
    const found = await diagnosing.runAt(call, focused.pixels.get(call) ?? seen.pixel ?? [0, 0]);
    return found && faultOf(diagnosing, group, found);
  });
  return [...colorFaults, ...(await diagnosing.suspectsOf(groups, mappingFault))];
}
