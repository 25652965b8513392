// An experiment counts only if the second replay, unedited, gives what the first gives.

import { type Sighting, sightingsAfter } from '../../analysis/images/sightings.ts';
import { argument } from '../../core/api/arguments.ts';
import { enumName } from '../../core/api/enum-names.ts';
import { leavesNoTrace } from '../../core/api/functions.ts';
import { cached } from '../../core/collections/cached.ts';
import { hashBytes } from '../../core/format/hash.ts';
import type { Data } from '../../core/format/records.ts';
import type { Pace } from '../../core/steps/slices.ts';
import { grouped } from '../../core/text/numbers.ts';
import type { Players } from '../inspection/players.ts';
import type { Player } from '../playback/player.ts';
import { changedPixels, readBackOf } from './changed-pixels.ts';
import type { ExperimentReplay } from './experiment-replay.ts';

/** By the position of each sighting that has been compared: what is wrong, if anything. */
const verdicts = new WeakMap<ExperimentReplay, Map<number, string | undefined>>();

function bytesAt(player: Player, { position, kind }: Sighting): Uint8Array {
  player.seekPosition(position);
  return kind === 'readback' ? readBackOf(player) : (player.picture()?.pixels ?? new Uint8Array());
}

/** What the page itself got, where the capture has that. */
function pageHashAt({ capture }: ExperimentReplay, { position, kind }: Sighting): string | undefined {
  if (kind === 'end') return undefined;
  const record = capture.tape.recordAt(position);
  if (kind === 'picture') return argument<string>(record, 'hash');
  const seen = record.args[record.fn.params.findIndex((param) => 'written' in param)] as Data | null | undefined;
  return seen ? hashBytes(seen.bytes) : undefined;
}

/** The first call before `end` that only the second replay refuses. */
async function refusedHereOnly(experiment: ExperimentReplay, end: number, pace: Pace): Promise<string | undefined> {
  const { player, capture } = experiment;
  const { tape } = capture;
  player.release();
  while (player.next < end) {
    const record = player.step();
    const [error] = (record && !leavesNoTrace(record.fn) && player.executor?.context.drainErrors()) || [];
    const place =
      player.next > tape.snapshotLength ? `call ${capture.callAt(player.next - 1)}` : 'a call from before the capture';
    if (error) return `${place}, ${record?.fn.name}, with ${enumName(error, 'error')}`;
    await pace(player.next / end);
  }
  return undefined;
}

async function reasonFor(
  experiment: ExperimentReplay,
  first: Player,
  sighting: Sighting,
  firstHash: string,
  pace: Pace,
): Promise<string> {
  first.release();
  if (hashBytes(bytesAt(first, sighting)) !== firstHash)
    return 'no two replays agree, so the picture depends on something that GL leaves undefined';
  if (experiment.capture.manifest.contexts[experiment.contextId].api !== 'webgl')
    return "it leaves out the page's queries and keeps its deleted programs, and that changes what this driver draws";
  const refused = await refusedHereOnly(experiment, sighting.position, pace);
  return `it runs this WebGL 1 capture on WebGL 2, which ${refused ? `refuses ${refused}` : 'draws something in another way'}`;
}

async function faultAt(
  players: Players,
  experiment: ExperimentReplay,
  sighting: Sighting,
  pace: Pace,
): Promise<string | undefined> {
  const second = bytesAt(experiment.player, sighting);
  const hash = hashBytes(second);
  // What the page itself got is as good as a first replay, and spares making one.
  if (hash === pageHashAt(experiment, sighting)) return undefined;
  const player = players.playerFor(experiment.contextId);
  const first = bytesAt(player, sighting);
  if (hashBytes(first) === hash) return undefined;
  const call = experiment.capture.callAt(sighting.position - Number(sighting.kind !== 'readback'));
  const count =
    first.length === second.length &&
    sighting.kind !== 'readback' &&
    changedPixels([first as Uint8Array<ArrayBuffer>], [second as Uint8Array<ArrayBuffer>]).length;
  const what =
    sighting.kind === 'readback'
      ? `whose readPixels at call ${call} differs from the first's`
      : `whose picture after call ${call} differs from the first's${count ? ` in ${grouped(count)} of ${grouped(first.length / 4)} pixels` : ''}`;
  const reason = await reasonFor(experiment, player, sighting, hashBytes(first), pace);
  return `This answer may be wrong. It comes from a second replay, ${what}: ${reason}.`;
}

/** Nothing, or one sentence that says why experiments from a call to the end of its frame can't be trusted. */
export async function footing(
  players: Players,
  experiment: ExperimentReplay,
  call: number,
  pace: Pace,
): Promise<string[]> {
  const known = cached(verdicts, experiment, () => new Map());
  const sightings = sightingsAfter(experiment.capture, experiment.contextId, call);
  for (const [n, sighting] of sightings.entries()) {
    await pace(n / sightings.length);
    if (!known.has(sighting.position))
      known.set(sighting.position, await faultAt(players, experiment.edit([]), sighting, pace));
    const fault = known.get(sighting.position);
    if (fault) return [fault];
  }
  return [];
}
