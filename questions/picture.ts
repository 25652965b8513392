import { listPaints } from '../analysis/images/paint-targets.ts';
import type { Picture } from '../core/format/picture.ts';
import type { AskedCall, CallAndContext } from './choosing/call.ts';
import { callOption, chooseCall, contextOption } from './choosing/call.ts';
import { pngOption } from './definition/file-options.ts';
import type { ReplayableCapture } from './definition/question.ts';
import { defineQuestion } from './definition/question.ts';
import type { PictureWithPng } from './formatting/png.ts';
import { withPng } from './formatting/png.ts';

export async function canvasPicture(opened: ReplayableCapture, asked: AskedCall): Promise<Picture & CallAndContext> {
  const { call, context } = chooseCall(opened.capture, asked);
  const paint = listPaints(opened.capture).findLast(
    (each) => each.call <= call && each.context === context && (each.isToLayer || !each.framebuffer),
  );
  const layer = paint?.isToLayer && paint.target;
  const shown = await opened.replay(async (replay): Promise<Picture | null> => {
    if (!layer) return replay.pictureAt(call, context);
    const { width, height, values } = await replay.imageAt(layer, call);
    return { width, height, pixels: values as Uint8Array<ArrayBuffer> };
  });
  if (!shown?.pixels.length) throw new Error(`Context ${context} has no picture at call ${call}.`);
  return { call, context, ...shown };
}

type PictureFacts = Omit<Picture, 'pixels'> & CallAndContext;

export const pictureFacts = ({ call, context, width, height, colorSpace }: PictureFacts): PictureFacts => ({
  call,
  context,
  width,
  height,
  ...(colorSpace && { colorSpace }),
});

export const wrotePicture = (file: string, { call, context, width, height }: PictureFacts): string =>
  `Wrote ${file}: context ${context} after call ${call}, ${width}×${height}.`;

export const picture = defineQuestion({
  name: 'picture',
  description: "Give a canvas's picture just after a call: its RGBA bytes, top row first",
  options: {
    png: { ...pngOption('the PNG to write'), required: true },
    call: callOption,
    context: contextOption,
  },
  needsBrowser: true,
  answer: (opened, asked) => canvasPicture(opened, asked),
  json: (shown) => pictureFacts(shown),
  text: (shown, { asked }) => [wrotePicture(asked.png, shown)],
  picture: (shown) => shown,
  value: (shown): CallAndContext & PictureWithPng => ({ ...pictureFacts(shown), ...withPng(shown) }),
  tool: { advice: 'It comes as a PNG. Multiply a place in it by "shown.scale" to get its pixel.' },
});
