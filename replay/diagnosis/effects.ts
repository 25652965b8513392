// Blurs, glows and soft shadows whose edges are wrong.

import { fadeAtRim } from '../../analysis/diagnosis/fades.ts';
import type { Suspect } from '../../analysis/diagnosis/suspect.ts';
import { coverageOf, ownColorsOf } from '../experiments/coverage.ts';
import { TESTS } from '../experiments/trials.ts';
import { andOthers, groupsToTry } from './choosing.ts';
import type { Diagnosing, Focused } from './diagnosing.ts';
import type { SurveyedDraw } from './survey.ts';

const MOST_TRIED = 3;

const FAULTS = {
  bounds: {
    kind: 'effect-cut-off',
    text: "may end in a hard box: it is still fading out where its rectangle ends. Give the effect more room around what it covers, such as a filter's padding.",
  },
  border: {
    kind: 'effect-fades-edges',
    text: 'fades out along every edge of the canvas, as a blur does that mixes in the emptiness beyond its picture. Have it repeat the edge pixels, or make the picture larger than the view.',
  },
};

function faultOf(diagnosing: Diagnosing, group: SurveyedDraw[]): Suspect | undefined {
  const [{ call }] = group;
  const coverage = coverageOf(diagnosing.experiment, call, { tests: TESTS });
  const fade = fadeAtRim(coverage, ownColorsOf(diagnosing.experiment, call), coverage.views[0]);
  if (!fade) return undefined;
  const { kind, text } = FAULTS[fade.at];
  const message = `${diagnosing.nameOf(call)} ${text}${andOthers(group)}`;
  return {
    kind,
    likely: false,
    message,
    ...diagnosing.about(...group),
    size: fade.count,
    isAbsence: fade.at === 'bounds',
  };
}

export function findEffectFaults(diagnosing: Diagnosing, focused: Focused): Promise<Suspect[]> {
  const draws = diagnosing.draws.filter(
    ({ showsImage, blending, reach, pass }) =>
      showsImage && blending === 'covers' && reach === 'passes' && pass.image?.object === 0,
  );
  const groups = groupsToTry(draws, focused, { keyOf: ({ call }) => call, sizeOf: () => 0, most: MOST_TRIED });
  return diagnosing.suspectsOf(groups, faultOf);
}
