import {
  factsText,
  imageObjectsOf,
  inputsOf,
  levelsOf,
  objectTitle,
  outputsOf,
} from '../analysis/images/draw-images.ts';
import type { Capture } from '../core/format/capture.ts';
import type { ImageFacts } from '../core/state/image-ref.ts';
import { factsAt } from '../core/state/image-ref.ts';
import type { Steps } from '../core/steps/steps.ts';
import { plural } from '../core/text/numbers.ts';
import type { AskedCall, CallAndContext } from './choosing/call.ts';
import { callOption, chooseCall, contextOption, cursorAt } from './choosing/call.ts';
import { AnswerInSteps, defineQuestion } from './definition/question.ts';
import { alignColumns } from './formatting/columns.ts';

interface ListedImage {
  id: number;
  kind: string;
  facts?: ImageFacts;
  levels: number[];
  readAs: string[];
  writtenAs: string[];
}

type ImageList = CallAndContext & { images: ListedImage[] };

export interface ImagesAnswer extends CallAndContext {
  images: {
    /** 0 for the canvas. */
    id: number;
    kind: string;
    label?: string;
    levels: number[];
    /** The image's parts in the call. */
    readAs: string[];
    writtenAs: string[];
    width: number;
    height: number;
    layers: number;
    samples: number;
    format: string | null;
    aspects: string[];
  }[];
}

function* listImages(capture: Capture, asked: AskedCall): Steps<ImageList> {
  const { call, context } = chooseCall(capture, asked);
  const cursor = yield* cursorAt(capture, call);
  const state = cursor.contexts[context];
  if (!state) throw new Error(`Context ${context} does not exist yet at call ${call}.`);
  const record = call >= 0 ? capture.call(call) : undefined;
  const inputs = record?.fn.category === 'draw' && record.context === context ? inputsOf(state, context) : [];
  const outputs = outputsOf(cursor, context);
  const images = imageObjectsOf(cursor, context).map((id) => {
    const levels = levelsOf(cursor, id);
    const [readAs, writtenAs] = [inputs, outputs].map((used) =>
      used.filter(({ image }) => image?.object === id).map(({ role }) => role),
    );
    const facts = factsAt(cursor, { context, object: id, level: levels[0] });
    return { id, kind: 'canvas', ...capture.ref(id), facts, levels, readAs, writtenAs };
  });
  return { call, context, images };
}

function listedImageJson({ facts, ...rest }: ListedImage): ImagesAnswer['images'][number] {
  const { width = 0, height = 0, layers = 0, samples = 0, format = null, aspects = [] } = facts ?? {};
  return { ...rest, width, height, layers, samples, format, aspects };
}

function imageLines(capture: Capture, { call, context, images }: ImageList): string[] {
  const rows = images.map(({ id, facts, levels, readAs, writtenAs }) => [
    objectTitle(capture, id),
    facts
      ? [
          factsText(facts),
          levels.length > 1 && plural(levels.length, 'level'),
          facts.layers > 1 && plural(facts.layers, 'layer'),
        ]
          .filter(Boolean)
          .join(', ')
      : 'no storage',
    [readAs.length > 0 && `read as ${readAs.join(', ')}`, writtenAs.length > 0 && `target for ${writtenAs.join(', ')}`]
      .filter(Boolean)
      .join('; '),
  ]);
  return [`The images of context ${context} after call ${call}:`, ...alignColumns(rows, ['left', 'left', 'left'])];
}

export const images = defineQuestion({
  name: 'images',
  description: 'List the textures, render targets and canvas at a call, and which of them it reads and writes',
  options: { call: callOption, context: contextOption },
  needsBrowser: false,
  answer: ({ capture }, asked) => new AnswerInSteps('Listing the images', listImages(capture, asked)),
  json: (list): ImagesAnswer => ({ ...list, images: list.images.map(listedImageJson) }),
  text: (list, { capture }) => imageLines(capture, list),
  tool: { paged: { lists: ['images'], limit: 50 } },
});
