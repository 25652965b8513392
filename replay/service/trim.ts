// The dependencies between calls give a first cut. Replays then find what else can go, and prove the result.

import { listPaints } from '../../analysis/images/paint-targets.ts';
import { effectsUpTo, type Slice, slice } from '../../analysis/trim/slice.ts';
import type { TrimAsk, TrimFigures, Trimmed } from '../../analysis/trim/trimmed.ts';
import { partsOf, recordIn } from '../../analysis/trim/write.ts';
import { type GlFunction, paints } from '../../core/api/functions.ts';
import type { Capture } from '../../core/format/capture.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { equalBytes } from '../../core/format/hash.ts';
import { packCapture } from '../../core/format/pack.ts';
import type { Picture } from '../../core/format/picture.ts';
import { Player } from '../playback/player.ts';
import type { OpenReplay } from './open-replay.ts';
import { reduce } from './reduce-trim.ts';
import type { Task } from './task.ts';

const isSame = (a: Picture | null, b: Picture): boolean => a?.width === b.width && equalBytes(a.pixels, b.pixels);

const isActing = ({ name, category, family }: GlFunction): boolean =>
  category === 'event' ? family !== 'inert' && name !== '@lost' : category !== 'unknown' && name !== 'getError';

const whole = (kept: number[]): Slice => ({ kept, unread: new Set() });

/** Replays some positions alone, on a new context. */
function replayOnly(capture: Capture, context: number, cut: Slice): { picture: Picture | null; errors: number[] } {
  const player = new Player(capture, context);
  player.run = (executor, record, position) => executor.run(recordIn(cut, record, position));
  try {
    for (const position of cut.kept) {
      player.next = position;
      player.step();
    }
    return { errors: player.executor?.context.drainErrors() ?? [], picture: player.picture() };
  } finally {
    player.release();
  }
}

function figuresOf({ tape, callCount, payloads }: Capture): TrimFigures {
  const positions = [...Array(tape.length).keys()];
  return {
    calls: callCount,
    draws: positions.filter((at) => at >= tape.snapshotLength && tape.functionAt(at).category === 'draw').length,
    objects: positions.filter((at) => tape.objectMadeAt(at) && tape.functionAt(at).name !== 'getUniformLocation')
      .length,
    payloads: payloads.count,
  };
}

export async function trim(replay: OpenReplay, { call, seconds }: TrimAsk, task: Task): Promise<Trimmed> {
  const { capture } = replay;
  task.endsWith(replay.closing);
  const last = capture.positionOf(call);
  const context = capture.tape.contextAt(last);
  const refused = new Set((await replay.verify(task)).errors.map((each) => capture.positionOf(each.call)));
  const own = [...Array(last + 1).keys()].filter((position) => capture.tape.contextAt(position) === context);
  const { picture } = replayOnly(capture, context, whole(own));
  if (!picture?.pixels.length) throw new RangeError(`Context ${context} has no picture at call ${call}.`);

  // A chosen paint stays even if it shows nothing, since that is often what the trim is to report.
  const chosen = paints(capture.tape.functionAt(last)) ? last : -1;
  const isRefused = chosen >= 0 && refused.delete(chosen);
  const effects = await task.run('Trimming', effectsUpTo(capture, context, last, refused));
  const until = performance.now() + seconds * 1000;
  const isSetting = (position: number): boolean =>
    /^(state|bind|object)$/.test(capture.tape.functionAt(position).category);
  let prune = (positions: number[]): Slice => slice(effects, positions, chosen);
  const attempt = (): { cut: Slice; errors: number[]; isRight: boolean } => {
    const cut = prune([...effects.keys()]);
    const { errors, picture: got } = replayOnly(capture, context, cut);
    return { cut, errors, isRight: isSame(got, picture) && (errors.length === 0 || isRefused) };
  };
  let first = attempt();
  // GL has more ways to refuse a draw than the effects know, so a second try keeps every setting and binding.
  if (!first.isRight) {
    prune = (positions) => slice(effects, positions, chosen, isSetting);
    first = attempt();
  }
  const passes = (smaller: Slice): boolean => {
    const tried = replayOnly(capture, context, smaller);
    return isSame(tried.picture, picture) && tried.errors.every((error) => first.errors.includes(error));
  };
  let { cut } = first;
  let extent: Trimmed['extent'] = 'dependencies';
  if (!first.isRight) {
    extent = 'prefix';
    cut = whole(own.filter((position) => isActing(capture.tape.functionAt(position))));
  } else if (!listPaints(capture).find((paint) => paint.call === call)?.framebuffer) {
    // Only the canvas is compared, so nothing is tried for a call that draws elsewhere.
    const reduced = await task.run('Trimming', reduce(cut, { tape: capture.tape, chosen, until, prune, passes }));
    cut = reduced.cut;
    if (reduced.isMinimal) extent = 'minimal';
  }

  const note = `This is a capture trimmed to its call ${call}. Its picture is that of the whole capture's replay there.`;
  const file = await packCapture(partsOf(capture, context, cut, picture, note));
  const trimmed = openCapture(file);
  if (!isSame(replayOnly(trimmed, 0, whole([...Array(trimmed.tape.length).keys()])).picture, picture))
    throw new Error(`The capture can't be trimmed: its replay does not give the same picture twice at call ${call}.`);
  return { file, call: trimmed.callCount - 1, extent, before: figuresOf(capture), after: figuresOf(trimmed) };
}
