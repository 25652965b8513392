import { comparedFrames, framePaintsOf, oddFrames } from '../analysis/frames/glitches.ts';
import type { Picture } from '../core/format/picture.ts';
import { plural } from '../core/text/numbers.ts';
import { chooseCall, contextOption } from './choosing/call.ts';
import { pngOption } from './definition/file-options.ts';
import { defineQuestion } from './definition/question.ts';

export interface FilmstripAnswer {
  context: number;
  /** The frames whose picture differs from both neighbours'. `share` is of its pixels, and `call` completes it. */
  odd: { frame: number; call: number; share: number }[];
  /** How many frames paint that canvas. */
  compared: number;
  /** The frames in the picture, in rows of ten. */
  pictured: number[];
}

const COLUMNS = 10;
const MOST_PICTURED = 120;
const GAP = 3;
const [PLAIN, MARKED] = [0xff606060, 0xff2020ff];

/** A red frame surrounds the odd ones. */
function sheetOf(cells: { picture: Picture; isOdd: boolean }[]): Picture {
  const [wide, high] = (['width', 'height'] as const).map(
    (side) => Math.max(...cells.map(({ picture }) => picture[side])) + 2 * GAP,
  );
  const [width, height] = [wide * Math.min(COLUMNS, cells.length), high * Math.ceil(cells.length / COLUMNS)];
  const words = new Uint32Array(width * height).fill(PLAIN);
  const pixels = new Uint8Array(words.buffer);
  for (const [n, { picture, isOdd }] of cells.entries()) {
    const corner = Math.floor(n / COLUMNS) * high * width + (n % COLUMNS) * wide;
    for (let y = 0; isOdd && y < high; y++) words.fill(MARKED, corner + y * width, corner + y * width + wide);
    for (let y = 0; y < picture.height; y++) {
      const row = picture.pixels.subarray(y * picture.width * 4, (y + 1) * picture.width * 4);
      pixels.set(row, (corner + (y + GAP) * width + GAP) * 4);
    }
  }
  return { width, height, pixels };
}

/** All of them where they fit; else the odd ones with their neighbours, and the last. */
function framesToPicture(frames: number[], odd: number[]): number[] {
  const near = odd.flatMap((frame) => [frame - 1, frame, frame + 1]);
  return [...new Set([...near, ...frames.toReversed()])].slice(0, MOST_PICTURED).sort((a, b) => a - b);
}

export const filmstrip = defineQuestion({
  name: 'filmstrip',
  description: 'Replay each frame small, and find those whose picture differs from both of their neighbours',
  options: { context: contextOption, png: pngOption('write the frames in rows of ten, the odd ones framed in red') },
  needsBrowser: true,
  answer(opened, asked) {
    const { context } = chooseCall(opened.capture, asked);
    const paints = framePaintsOf(opened.capture, context);
    return opened.replay(async (replay): Promise<FilmstripAnswer & { sheet?: Picture }> => {
      const pictures = new Map<number, Picture>();
      let shares: (number | undefined)[] = [];
      for await (const sofar of comparedFrames(paints, (...ask) => replay.imageAt(...ask))) {
        if (sofar.picture) pictures.set(sofar.frame, sofar.picture);
        shares = sofar.shares;
      }
      const odd = oddFrames(shares);
      const pictured = framesToPicture([...pictures.keys()], odd);
      const cells = pictured.map((frame) => ({ picture: pictures.get(frame) as Picture, isOdd: odd.includes(frame) }));
      return {
        ...{ context, compared: pictures.size, pictured, sheet: cells.length > 0 ? sheetOf(cells) : undefined },
        odd: odd.map((frame) => ({ frame, call: paints[frame]?.call ?? 0, share: Number(shares[frame]?.toFixed(4)) })),
      };
    });
  },
  json: ({ context, odd, compared, pictured }): FilmstripAnswer => ({ context, odd, compared, pictured }),
  text: ({ odd, compared }) => [
    ...odd.map(
      ({ frame, call, share }) =>
        `Frame ${frame} differs from both of its neighbours in ${Number((100 * share).toPrecision(2))}% of its picture, after call ${call}.`,
    ),
    `${odd.length === 0 ? 'No frame stands' : `${plural(odd.length, 'frame')} ${odd.length > 1 ? 'stand' : 'stands'}`} out among ${plural(compared, 'frame')}.`,
  ],
  picture: ({ sheet }) => sheet ?? 'no frame paints that canvas',
  tool: {
    advice:
      'The picture has the frames of "pictured" in rows of ten. Give an odd frame\'s "call" to picture or explain.',
  },
});
