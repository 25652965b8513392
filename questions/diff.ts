import { markedPicture } from '../analysis/diff/pictures.ts';
import type { Difference, PictureDifference } from '../analysis/diff/report.ts';
import { differenceJson, differenceLines, VALUE_GROUPS, verdictOf } from '../analysis/diff/summary.ts';
import { callIndex, chooseDraw } from './choosing/call.ts';
import { pngOption } from './definition/file-options.ts';
import { toggle } from './definition/kinds.ts';
import { anotherCapture, defineQuestion } from './definition/question.ts';

type Size = { width: number; height: number } | null;

export interface DiffAnswer extends Omit<Difference, 'pictures'> {
  pictures: (Omit<PictureDifference, 'a' | 'b'> & { a: Size; b: Size })[];
}

const ENTRIES_SHOWN = 20;

export const diff = defineQuestion({
  name: 'diff',
  description: 'Show what differs between two captures, or two draws',
  options: {
    other: {
      kind: anotherCapture,
      description: 'the capture to compare it with, side B',
      library: { required: true },
    },
    call: { ...callIndex, description: "compare this draw alone, with the other capture's draw of the same index" },
    withCall: {
      ...callIndex,
      description: 'the draw to compare it with: of the other capture, or else of this one',
    },
    tolerant: { kind: toggle, description: 'leave out what two correct drivers may differ in' },
    png: pngOption('write a picture with the differing pixels in red'),
  },
  positional: ['other'],
  needsBrowser: true,
  answer(opened, { other, call, withCall, tolerant }) {
    const hasBothDraws = call !== undefined && withCall !== undefined;
    if (!other && !hasBothDraws)
      throw new Error('Name two captures, or one with --call and --with-call for two of its draws.');
    const draws: [number, number] | undefined =
      (call ?? withCall) === undefined
        ? undefined
        : [chooseDraw(opened.capture, call ?? withCall), chooseDraw((other ?? opened).capture, withCall ?? call)];
    const needsSecondReplay = other?.capture !== opened.capture || !hasBothDraws;
    return opened.replay((replay) =>
      replay.diff({ other: needsSecondReplay ? other?.file : undefined, draws, tolerant }),
    );
  },
  json: (difference) => differenceJson(difference) as DiffAnswer,
  text: (difference) => differenceLines(difference, ENTRIES_SHOWN),
  isNo: ({ same }) => !same,
  picture: ({ pictures }) => pictures.map(markedPicture).find(Boolean) ?? 'there are no differing pictures of one size',
  command: { help: () => '\nIt exits with 1 if anything differs.' },
  tool: {
    advice: 'It compares state, uniforms, buffers, textures, calls and pixels, and shows the differing pixels in red.',
    paged: { lists: ['differences'], limit: 30 },
    json(difference) {
      const { same, renderers, differingCalls, pictures } = differenceJson(difference) as DiffAnswer;
      const groups = [...VALUE_GROUPS.map(([group]) => group), 'calls' as const];
      const differences = groups.flatMap((group) => difference[group].map((entry) => ({ group, ...entry })));
      return { same, verdict: verdictOf(difference), renderers, differingCalls, pictures, differences };
    },
  },
});
