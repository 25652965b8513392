import { diffCaptures, diffDraws } from '../../core/diff/difference.ts';
import type { Side } from '../../core/diff/draws.ts';
import { openCapture } from '../../core/format/open.ts';
import type { DiffAsk, Difference } from '../../core/protocol/travel.ts';
import { readImage } from '../lab/read-image.ts';
import { OpenReplay } from '../open-replay.ts';
import { runInSlices } from '../pausing.ts';

const sideOf = (replay: OpenReplay): Side => ({
  capture: replay.capture,
  contents: replay.inspections.contents,
  pictureAt: (call, context) => replay.playerFor(context).seek(call).picture(),
  imageAt: (image, call) => ({
    ...readImage(replay.labFor(image.context).edit([]).after(call), image, {}),
    obstacles: [],
  }),
});

export async function diff(replay: OpenReplay, { other, draws }: DiffAsk): Promise<Difference> {
  const second = other ? new OpenReplay(openCapture(other)) : replay;
  const sides: [Side, Side] = [sideOf(replay), sideOf(second)];
  try {
    return draws ? diffDraws(sides, draws) : await runInSlices(diffCaptures(sides), replay.closing);
  } finally {
    if (other) second.close();
  }
}
