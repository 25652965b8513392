import { diffCaptures, diffDraws } from '../../analysis/diff/difference.ts';
import type { Side } from '../../analysis/diff/draws.ts';
import type { DiffAsk, Difference } from '../../analysis/diff/report.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { readImage } from '../experiments/read-image.ts';
import { pagePicture } from '../playback/page-picture.ts';
import { Lacks } from '../portability/lacks.ts';
import { lacks } from './lacks.ts';
import { OpenReplay } from './open-replay.ts';

const sideOf = (replay: OpenReplay): Side => ({
  capture: replay.capture,
  contents: replay.inspections.contents,
  pictureAt: (call, context) => replay.playerFor(context).seek(call).picture(),
  imageAt: (image, call) => ({
    ...readImage(replay.experimentFor(image.context).edit([]).after(call), image, {}),
    obstacles: [],
  }),
  pagePicture: (context) => pagePicture(replay.capture, context),
  isIncomplete: () =>
    Lacks.of(replay.capture)
      .list()
      .some(({ isApproximate }) => !isApproximate),
});

export async function diff(replay: OpenReplay, { other, draws, tolerant = false }: DiffAsk): Promise<Difference> {
  const second = other ? new OpenReplay(openCapture(other)) : replay;
  const sides: [Side, Side] = [sideOf(replay), sideOf(second)];
  try {
    const difference = draws
      ? diffDraws(sides, draws, tolerant)
      : await replay.turn.run('Comparing', diffCaptures(sides, tolerant));
    const caveats = other ? await lacks(second) : [];
    return caveats.length > 0 ? { ...difference, caveats } : difference;
  } finally {
    if (other) second.close();
  }
}
