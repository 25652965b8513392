import type { PixelEvent } from '../analysis/draws/outcome.ts';
import { jsonNumber } from '../core/text/numbers.ts';
import type { JsonNumber, PixelAnswer } from '../node/questions/answers.ts';
import type { OpenedCapture } from '../node/replay-host/opened-capture.ts';
import { checkPixel, chooseImage, type ImageOptions } from './choosing/image.ts';

export type PixelOptions = ImageOptions & { image?: string };
type NamedEvent = PixelEvent & { name: string; primitive?: number; instance?: number };
type History = ReturnType<typeof chooseImage> & { x: number; y: number; events: NamedEvent[] };

export async function pixelHistory(opened: OpenedCapture, x: number, y: number, asked: PixelOptions): Promise<History> {
  const { capture } = opened;
  const chosen = chooseImage(capture, asked.image ?? 'canvas', asked);
  checkPixel(chosen.facts, x, y);
  const events: NamedEvent[] = [];
  await opened.replay(async (replay) => {
    for (const event of await replay.pixelHistory(chosen.image, x, y, chosen.call)) {
      const { name, category } = capture.call(event.call).fn;
      // A draw with too many vertices to inspect still has its place in the history.
      const source = category === 'draw' ? await replay.primitiveAt(event.call, x, y).catch(() => null) : null;
      events.push({ ...event, name, ...source });
    }
  });
  return { ...chosen, x, y, events };
}

export function pixelJson({ image, x, y, call, events }: History): PixelAnswer {
  const plain = (texel: number[]) => texel.map(jsonNumber) as JsonNumber[];
  return {
    image,
    x,
    y,
    call,
    events: events.map((event) => ({ ...event, before: plain(event.before), after: plain(event.after) })),
  };
}
