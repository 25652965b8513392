// Objects that have lost all shading, since a colour is given from 0 to 255.

import { valuesLeadingTo } from '../../analysis/debugger/origins.ts';
import type { Value } from '../../analysis/debugger/values.ts';
import type { Suspect } from '../../analysis/diagnosis/suspect.ts';
import { inputPlaceText, inputText } from '../../analysis/trace/texts.ts';
import { printable } from '../../core/text/printable.ts';
import { atCorners, inputOf, isVarying } from '../experiments/tracing/cause.ts';
import { uniformEdit } from './black.ts';
import { andOthers, groupsToTry } from './choosing.ts';
import type { Diagnosing, Focused } from './diagnosing.ts';
import type { SurveyedDraw } from './survey.ts';

const MOST_RUNS = 1;
const SATURATED_SHARE = 0.7;
/** A shader gives more than this only where something is far out of range, even after encoding for the screen. */
const FAR_TOO_BRIGHT = 3;

const colorIn = ({ numbers }: Pick<Value, 'numbers'>): number[] => numbers.slice(0, 3);
const isBytes = (color: number[]): boolean =>
  color.length === 3 && color.every((part) => part === (part & 255)) && Math.max(...color) >= 32;

async function whySaturated(diagnosing: Diagnosing, group: SurveyedDraw[]): Promise<Suspect | undefined> {
  const [draw] = group;
  const found = draw.saturated.pixel && (await diagnosing.runAt(draw.call, draw.saturated.pixel));
  if (!found || Math.max(...colorIn(found.output)) < FAR_TOO_BRIGHT) return undefined;
  const { runner, run, output } = found;
  // A place or a direction may be whole numbers too, but only a colour has the output's own order of red, green and blue.
  const orderOf = (color: number[]): string =>
    String(color.map((part, n) => Math.sign(Math.round((20 * (part - color[(n + 1) % 3])) / Math.max(...color)))));
  const fits = (value: Value): boolean =>
    Math.max(...colorIn(value)) >= 32 && orderOf(colorIn(value)) === orderOf(colorIn(output));
  for (const value of valuesLeadingTo([output]).filter(fits)) {
    let [owner, candidates] = [run, [value]];
    if (isVarying(run, value)) {
      const [corner, given] = (await atCorners(runner, run, value).next()).value ?? [];
      if (corner && given) [owner, candidates] = [corner, valuesLeadingTo([given])];
    }
    const source = candidates.find((each) => isBytes(colorIn(each)) && inputOf(owner, each).length > 0);
    if (!source) continue;
    const [input] = inputOf(owner, source);
    const part = source.origin.kind === 'uniform' ? source.origin.part : undefined;
    const values = source.numbers.map((number, n) => (n < 3 || number > 1 ? number / 255 : number));
    return {
      kind: 'color-out-of-range',
      // A target of floats may be meant to hold very bright light.
      likely: Math.max(...colorIn(source)) >= 128 && (!part || !draw.pass.image?.object),
      message: `${diagnosing.nameOf(draw.call)} is flat and too bright. Its colour comes from \`${inputText(input)}\` (${inputPlaceText(diagnosing.experiment.capture, input)}), but a colour runs from 0 to 1. Divide it by 255.${andOthers(group)}`,
      ...diagnosing.about(...group),
      cause: (input.setAt ?? -1) >= 0 ? input.setAt : undefined,
      bytes: input.bytes,
      size: draw.saturated.count,
      remedies: part && [
        { description: `\`${printable(part.name)}\` divided by 255`, edits: [uniformEdit({ part, values }, draw)] },
      ],
    };
  }
  return undefined;
}

export function findSaturatedDraws(diagnosing: Diagnosing, focused: Focused): Promise<Suspect[]> {
  const draws = diagnosing.draws.filter(
    ({ saturated, seen, showsImage }) => !showsImage && saturated.count > SATURATED_SHARE * seen.count,
  );
  const groups = groupsToTry(draws, focused, {
    keyOf: ({ program }) => program,
    sizeOf: ({ saturated }) => saturated.count,
    most: MOST_RUNS,
  });
  return diagnosing.suspectsOf(groups, whySaturated);
}
