// Objects that are drawn and yet black, with the input that puts their colour out.

import { footprintOf } from '../../analysis/debugger/footprint.ts';
import { valuesLeadingTo } from '../../analysis/debugger/origins.ts';
import type { UniformPart } from '../../analysis/debugger/run-record.ts';
import type { Value } from '../../analysis/debugger/values.ts';
import type { Suspect } from '../../analysis/diagnosis/suspect.ts';
import { objectName } from '../../analysis/mesh/problems.ts';
import { objectKeyOf, storedSubjectOf, subjectOf } from '../../analysis/subjects/subjects.ts';
import { brightnessOf } from '../../analysis/trace/shares.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import * as GL from '../../core/api/gl.ts';
import { shaderTypeOf } from '../../core/api/shader-types.ts';
import { NEVER } from '../../core/state/model/slot.ts';
import { grouped, shortestFloat32 } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import type { PixelRun } from '../experiments/debugger/pixel-run.ts';
import { causeOf } from '../experiments/tracing/cause.ts';
import { andOthers, groupsToTry } from './choosing.ts';
import type { Diagnosing, Focused } from './diagnosing.ts';
import { isSearchedForNaN, nanSuspect } from './nan.ts';
import type { SurveyedDraw } from './survey.ts';
import { isVertexColor, placeholderSuspect } from './textures.ts';

const MOST_RUNS = 3;
const MOST_TRIALS = 64;
/** A metal keeps its highlights. */
const BLACK_SHARE = 0.6;
const LEAST_PIXELS = 6;
/** Of a colour that can be seen. */
const LEAST_LIGHT = 0.05;
const FLOAT_TYPES = [GL.FLOAT, GL.FLOAT_VEC2, GL.FLOAT_VEC3, GL.FLOAT_VEC4];

const shareOf = ({ black, seen }: SurveyedDraw): number => black.count / (seen.count || 1);
const isZero = ({ numbers }: Pick<Value, 'numbers'>): boolean =>
  numbers.length > 0 && numbers.slice(0, 3).every((each) => each === 0);

interface Trial {
  part: UniformPart;
  values: number[];
  color: number[];
}

export function uniformEdit(
  { part: { name, bytes }, values }: Pick<Trial, 'part' | 'values'>,
  { call, program }: SurveyedDraw,
): Edit {
  return bytes
    ? {
        kind: 'member',
        call,
        buffer: bytes.buffer,
        offsets: values.map((_, n) => bytes.offset + 4 * n),
        base: 'float',
        values,
      }
    : { kind: 'uniform', call, program, name, type: FLOAT_TYPES[values.length - 1], values };
}

/** The uniforms that give the fragment a colour when a 0 becomes 1, or a lone 1 becomes 0. */
function tryUniforms(
  { experiment }: Diagnosing,
  draw: SurveyedDraw,
  { run, runner, choice, location, output }: PixelRun,
): Trial[] {
  const report = experiment.after(draw.call).state.program.value?.link?.report;
  const declared = [...(report?.uniforms ?? []), ...(report?.blocks.flatMap(({ members }) => members) ?? [])];
  const plain = new Set(
    declared.flatMap(({ name, type }) =>
      shaderTypeOf(type).base === 'float' && shaderTypeOf(type).columns === 1 ? name.replace(/\[0\]$/, '') : [],
    ),
  );
  const used = new Set(
    valuesLeadingTo([output]).flatMap(({ origin }) => (origin.kind === 'uniform' ? origin.part : [])),
  );
  const candidates = run.record.uniforms
    .filter(({ name }) => plain.has(name.replace(/\[\d+\]$/, '')))
    .sort((a, b) => Number(used.has(b)) - Number(used.has(a)))
    .flatMap((part) => {
      const { numbers } = part;
      if (isZero(part)) return { part, values: numbers.map(() => 1) };
      return numbers.length === 1 && numbers[0] > 0.5 && numbers[0] <= 1 ? { part, values: [0] } : [];
    });
  const least = Math.max(LEAST_LIGHT, 4 * brightnessOf(output.numbers));
  return candidates.slice(0, MOST_TRIALS).flatMap((trial) => {
    const color = runner.colorOf(choice, location, [uniformEdit(trial, draw)]);
    return color && brightnessOf(color) >= least ? { ...trial, color } : [];
  });
}

/** Any of several may bring a colour back. Their names only choose among those, and choose the words. */
function meaningOf({ part: { name, setAt }, values, color }: Trial): { rank: number; why?: string } {
  if (values[0] === 0 && /metal/i.test(name))
    return {
      rank: 5,
      why: 'It is a metal, which shows only what it mirrors, and there is nothing to mirror. Give the scene an environment map, or make the material less metallic.',
    };
  if (/emissi|fog|shadow/i.test(name)) return { rank: 0 };
  if (setAt === NEVER)
    return {
      rank: 4,
      why: 'The page never sets it. Check its name in `getUniformLocation`, and that its program is in use when it is set.',
    };
  if (values[0] === 1 && /light|ambient|irradiance/i.test(name))
    return { rank: 3, why: 'No light reaches it. Add a light to the scene, or use a material that needs none.' };
  // Where the result is not just the 1 that was put in, the object has a colour of its own.
  return { rank: color.slice(0, 3).every((part) => part >= 1) ? 1 : 2 };
}

function uniformSuspect(diagnosing: Diagnosing, group: SurveyedDraw[], trial: Trial, isWhole: boolean): Suspect {
  const { name, numbers, setAt, bytes } = trial.part;
  const { why } = meaningOf(trial);
  const [now, tried] = [numbers, trial.values].map((values) => values.map(shortestFloat32).join(', '));
  const uniform = `\`${printable(name)}\``;
  return {
    kind: 'black-draw',
    likely: isWhole && (why !== undefined || diagnosing.isAllBlack),
    message: `${diagnosing.nameOf(group[0].call)} is drawn, but black. ${uniform} is ${now}, and with ${tried} it has a colour. ${why ?? 'Check what the page gives it.'}${andOthers(group)}`,
    ...diagnosing.about(...group),
    cause: setAt >= 0 ? setAt : undefined,
    bytes,
    size: group.reduce((sum, { black }) => sum + black.count, 0),
    remedies: [
      {
        description: `${uniform} at ${tried}`,
        edits: (bytes ? group.slice(0, 1) : group).map((draw) => uniformEdit(trial, draw)),
      },
    ],
  };
}

async function whyBlack(diagnosing: Diagnosing, group: SurveyedDraw[], focused: Focused): Promise<Suspect | undefined> {
  const [draw] = group;
  const pointed = focused.pixels.get(draw.call);
  const isPointedAt =
    pointed &&
    focused.trace?.steps.some(({ call, output }) => call === draw.call && output && brightnessOf(output) < LEAST_LIGHT);
  const pixel = isPointedAt ? pointed : draw.black.pixel;
  const found = pixel && (await diagnosing.runAt(draw.call, pixel));
  if (!found) return undefined;
  const { runner, run, output } = found;
  const cause = await causeOf(runner, run, output);
  if (cause)
    return focused.trace?.cause && isPointedAt ? undefined : nanSuspect(diagnosing, [draw], draw.black.count, cause);
  const isWhole = shareOf(draw) >= BLACK_SHARE;
  const isClear = (draw.blending !== 'none' || pointed !== undefined) && (output.numbers[3] ?? 1) < 0.5;
  if ((!isWhole && !isPointedAt) || brightnessOf(output.numbers) >= LEAST_LIGHT) return undefined;

  const zeros = valuesLeadingTo([output], isZero);
  const lookups = zeros.flatMap(({ origin }) => (origin.kind === 'texel' ? origin.lookup : []));
  const placeholder = lookups.map((lookup) => placeholderSuspect(diagnosing, group, lookup, true)).find(Boolean);
  if (placeholder || isClear) return placeholder;
  // A plain 2D shape has the colour that the page chose for it.
  if (isVertexColor(found) && !isPointedAt && !diagnosing.isAllBlack) return undefined;
  const isInShadow = lookups.some(({ sampler }) => sampler?.aspect === 'depth');
  const [best] = (isInShadow ? [] : tryUniforms(diagnosing, draw, found)).sort(
    (a, b) => meaningOf(b).rank - meaningOf(a).rank,
  );
  const [texel] = lookups.flatMap((lookup) => footprintOf(lookup).slice(0, 1));
  if (best && (!texel || meaningOf(best).rank > 2)) return uniformSuspect(diagnosing, group, best, isWhole);
  // What an empty pass leaves is that pass's fault.
  if (draw.showsImage && texel) return undefined;
  const { capture } = diagnosing.experiment;
  const why = isInShadow
    ? 'It lies in a shadow, and no other light reaches it.'
    : texel
      ? `It reads ${objectName(capture, texel.image.object)}, which is black at texel ${grouped(texel.x)}, ${grouped(texel.y)}. Check the picture and the texture coordinates.`
      : isVertexColor(found)
        ? 'Its vertex colours are black.'
        : 'No single uniform brings its colour back. Step through its shader to see where the colour goes.';
  return {
    kind: 'black-draw',
    likely: isWhole && diagnosing.isAllBlack,
    message: `${diagnosing.nameOf(draw.call)} is drawn, but black. ${why}`,
    ...diagnosing.about(...group),
    size: draw.black.count,
    line: { ...run.placeOf(run.steps.length - 1), run: run.record.ask },
  };
}

const THREE_ADVICE = new Map([
  ['color', ' In three.js, turn off `material.vertexColors`.'],
  ['normal', ' In three.js, call `geometry.computeVertexNormals()`.'],
]);

/** An input with no data counts if feeding it changes the picture. */
function unfedInputs(diagnosing: Diagnosing, focused: Focused): Suspect[] {
  const draws = diagnosing.draws.filter(({ unfed, pass }) => unfed.length > 0 && pass.image);
  const groups = groupsToTry(draws, focused, {
    keyOf: ({ program, unfed }) => `${program} ${unfed.map(({ name }) => name)}`,
    sizeOf: ({ seen, black }) => seen.count + black.count,
    most: MOST_RUNS,
  });
  return groups.flatMap((group) =>
    group[0].unfed.slice(0, 4).flatMap(({ name, location, components }): Suspect[] => {
      const [draw] = group;
      const constant = [0.6, 0.6, 0.6, 1];
      const edits = group.map(({ call }): Edit => ({ kind: 'attribute', call, location, constant }));
      const pixels = diagnosing.changedBy(edits);
      if (pixels === 0) return [];
      const input = `\`${printable(name)}\``;
      const isBlack = shareOf(draw) >= BLACK_SHARE || isSearchedForNaN(draw);
      const isFlat = components === 2 && draw.samplers.length > 0;
      const isThree = subjectOf(diagnosing.experiment.capture, draw.call)?.engine === 'three.js';
      const advice = (isThree && THREE_ADVICE.get(name)) || '';
      return [
        {
          kind: 'attribute-never-fed',
          likely: isBlack || isFlat,
          message: `${diagnosing.nameOf(draw.call)} ${isBlack ? 'is black' : 'may look flat'}, since its shader reads ${input} and the mesh has no such data: every vertex gets ${[0, 0, 0, 1].slice(0, components).join(', ')}. Give the mesh that attribute, or use a material that does not need it.${advice}${andOthers(group)}`,
          ...diagnosing.about(...group),
          size: pixels,
          fix: { description: `${input} at ${constant.slice(0, components).join(', ')}`, edits, pixels },
        },
      ];
    }),
  );
}

export async function findBlackDraws(diagnosing: Diagnosing, focused: Focused): Promise<Suspect[]> {
  const suspects = unfedInputs(diagnosing, focused);
  const explained = new Set(suspects.flatMap(({ likely, calls }) => (likely ? calls : [])));
  const keyOf = ({ call }: SurveyedDraw): string | undefined => objectKeyOf(diagnosing.experiment.capture, call);
  const colored = new Set(
    diagnosing.draws.flatMap((draw) => (draw.seen.count > 0 && shareOf(draw) < 0.1 && keyOf(draw)) || []),
  );
  const scenePass = diagnosing.draws.findLast(({ showsImage, seen }) => !showsImage && seen.count > 0)?.pass;
  // In a shadow map or a glow's mask an object is black on purpose, and another pass gives it its colour.
  const isMask = (draw: SurveyedDraw): boolean =>
    !!storedSubjectOf(diagnosing.experiment.capture, draw.call)?.castsShadow ||
    (draw.pass !== scenePass && colored.has(keyOf(draw) ?? '') && !focused.calls.has(draw.call));
  const draws = diagnosing.draws.filter(
    (draw) =>
      !isMask(draw) &&
      draw.black.count >= Math.min(LEAST_PIXELS, draw.seen.count || 1) &&
      !isSearchedForNaN(draw) &&
      !explained.has(draw.call),
  );
  const groups = groupsToTry(draws, focused, {
    keyOf: (draw) => [draw.program, shareOf(draw) >= BLACK_SHARE, draw.samplers.map(({ object }) => object)].join(),
    sizeOf: (draw) => draw.black.count * shareOf(draw) ** 2 + (shareOf(draw) >= BLACK_SHARE ? 1e9 : 0),
    most: MOST_RUNS,
  });
  for (const group of groups) {
    const suspect = await diagnosing.attempt(() => whyBlack(diagnosing, group, focused));
    const same =
      suspect?.fix === undefined &&
      suspects.find(
        ({ kind, remedies }) =>
          kind === 'black-draw' && remedies && remedies[0].description === suspect?.remedies?.[0].description,
      );
    if (same && suspect) {
      same.calls.push(...suspect.calls);
      same.remedies?.[0].edits.push(...(suspect.remedies?.[0].edits ?? []));
    } else if (suspect) suspects.push(suspect);
  }
  return suspects;
}
