import { diffCaptures, diffDraws } from '../../analysis/diff/difference.ts';
import type { Side } from '../../analysis/diff/draws.ts';
import type { DiffAsk, Difference } from '../../analysis/diff/report.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { runInSlices } from '../../core/steps/slices.ts';
import { readImage } from '../experiments/read-image.ts';
import { OpenReplay } from './open-replay.ts';

const sideOf = (replay: OpenReplay): Side => ({
  capture: replay.capture,
  contents: replay.inspections.contents,
  pictureAt: (call, context) => replay.playerFor(context).seek(call).picture(),
  imageAt: (image, call) => ({
    ...readImage(replay.experimentFor(image.context).edit([]).after(call), image, {}),
    obstacles: [],
  }),
});

export async function diff(replay: OpenReplay, { other, draws }: DiffAsk): Promise<Difference> {
  const second = other ? new OpenReplay(openCapture(other)) : replay;
  const sides: [Side, Side] = [sideOf(replay), sideOf(second)];
  try {
    return draws ? diffDraws(sides, draws) : await runInSlices(diffCaptures(sides), { signal: replay.closing });
  } finally {
    if (other) second.close();
  }
}
