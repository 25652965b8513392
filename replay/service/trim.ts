// The dependencies between calls give a first cut. Replays then find what else can go, and prove the result.

import { imageTitle } from '../../analysis/images/draw-images.ts';
import { listPaints } from '../../analysis/images/paint-targets.ts';
import { effectsUpTo, type Slice, slice } from '../../analysis/trim/slice.ts';
import { changesOf, isAlike, isFaulty, type Symptoms, symptomsFrom } from '../../analysis/trim/symptoms.ts';
import { type TrimAsk, type TrimFigures, type Trimmed, trimNote } from '../../analysis/trim/trimmed.ts';
import { partsOf, recordIn } from '../../analysis/trim/write.ts';
import { type GlFunction, paints } from '../../core/api/functions.ts';
import type { Capture } from '../../core/format/capture.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { equalBytes } from '../../core/format/hash.ts';
import { packCapture } from '../../core/format/pack.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import { Player } from '../playback/player.ts';
import type { OpenReplay } from './open-replay.ts';
import { reduce } from './reduce-trim.ts';
import type { ReplayService } from './replay-service.ts';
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

/** The means to question a capture and its trims. */
export interface Questioning {
  whole: Examined;
  /** Opens a file in a replay of its own, while the whole capture's waits. */
  withFile<Result>(file: Uint8Array, use: (service: Examined) => Promise<Result>): Promise<Result>;
}

type Examined = Pick<ReplayService, 'check' | 'explain' | 'imageAt'>;
type Candidate = { cut: Slice; extent: Trimmed['extent'] };

/** The image that a call draws to, unless that is a canvas. */
function offscreenTargetOf(capture: Capture, call: number): ImageRef | undefined {
  const paint = listPaints(capture).find((each) => each.call === call);
  return paint?.framebuffer ? paint.target : undefined;
}

/** What can't be explained or read in the whole capture is no reason to refuse its trim. */
async function examine(service: Examined, capture: Capture, call: number, target: ImageRef | undefined) {
  const isDraw = call >= 0 && capture.call(call).fn.category === 'draw';
  const explanation = isDraw ? await service.explain(call).catch(() => undefined) : undefined;
  const contents = target && (await service.imageAt(target, call).catch(() => undefined));
  const { buffer, byteOffset, byteLength } = contents?.values ?? new Uint8Array();
  return {
    symptoms: symptomsFrom(explanation?.verdict, await service.check(), call),
    texels: new Uint8Array(buffer, byteOffset, byteLength),
  };
}

interface Cutting {
  capture: Capture;
  call: number;
  /** The positions of the call's context, up to it. */
  own: number[];
  picture: Picture;
  refused: Set<number>;
  symptoms: Symptoms;
  /** How long to try dropping calls. Undefined where the canvas does not tell whether they matter. */
  seconds: number | undefined;
}

/** The cuts that give the same canvas, from the smallest to the surest. */
async function* candidatesFor(cutting: Cutting, task: Task): AsyncGenerator<Candidate> {
  const { capture, call, own, picture, refused, symptoms, seconds } = cutting;
  const { tape } = capture;
  const last = capture.positionOf(call);
  const context = tape.contextAt(last);
  // A chosen paint stays even if it shows nothing, since that is often what the trim is to report.
  const chosen = paints(tape.functionAt(last)) ? last : -1;
  const hasFault = chosen >= 0 && (refused.delete(chosen) || isFaulty(symptoms));
  const effects = await task.run('Trimming', effectsUpTo(capture, context, last, refused, hasFault));
  const until = performance.now() + (seconds ?? 0) * 1000;
  const causes = new Set(
    symptoms.findings.flatMap(({ cause }) => (cause === undefined ? [] : capture.positionOf(cause))),
  );
  const isCause = (position: number): boolean => causes.has(position);
  const isSetting = (position: number): boolean =>
    isCause(position) || /^(state|bind|object)$/.test(tape.functionAt(position).category);
  // GL has more ways to refuse a draw than the effects know, so a second try keeps every setting and binding.
  for (const stays of [isCause, isSetting]) {
    const prune = (positions: number[]): Slice => slice(effects, positions, chosen, stays);
    const cut = prune([...effects.keys()]);
    const first = replayOnly(capture, context, cut);
    if (!isSame(first.picture, picture) || (first.errors.length > 0 && !hasFault)) continue;
    const passes = (smaller: Slice): boolean => {
      const tried = replayOnly(capture, context, smaller);
      return isSame(tried.picture, picture) && tried.errors.every((error) => first.errors.includes(error));
    };
    // A draw that shows nothing gives the same picture with any state, so its own stays.
    const reduction = { tape, chosen, until, prune, passes, paintsOnly: hasFault };
    const { cuts, isMinimal } =
      seconds === undefined ? { cuts: [], isMinimal: false } : await task.run('Trimming', reduce(cut, reduction));
    for (const each of new Set([...cuts, cut]))
      yield { cut: each, extent: isMinimal && each === cuts[0] ? 'minimal' : 'dependencies' };
  }
  yield { cut: whole(own.filter((position) => isActing(tape.functionAt(position)))), extent: 'prefix' };
}

export async function trim(replay: OpenReplay, ask: TrimAsk, task: Task, questioning: Questioning): Promise<Trimmed> {
  const { capture } = replay;
  const { call } = ask;
  task.endsWith(replay.closing);
  const last = capture.positionOf(call);
  const context = capture.tape.contextAt(last);
  const refused = new Set((await replay.verify(task)).errors.map((each) => capture.positionOf(each.call)));
  const own = [...Array(last + 1).keys()].filter((position) => capture.tape.contextAt(position) === context);
  const { picture } = replayOnly(capture, context, whole(own));
  if (!picture?.pixels.length) throw new RangeError(`Context ${context} has no picture at call ${call}.`);
  const target = offscreenTargetOf(capture, call);
  const wanted = await examine(questioning.whole, capture, call, target);
  // Any other call may be dropped, and its findings with it.
  const symptoms = paints(capture.tape.functionAt(last)) ? wanted.symptoms : { ...wanted.symptoms, findings: [] };

  const proved: { file: Trimmed['file']; trimmed: Capture; extent: Trimmed['extent']; symptoms: Symptoms }[] = [];
  const cutting = { capture, call, own, picture, refused, symptoms, seconds: target ? undefined : ask.seconds };
  for await (const { cut, extent } of candidatesFor(cutting, task)) {
    task.begin('Proving the trim');
    const file = await packCapture(partsOf(capture, context, cut, picture, trimNote(call)));
    const trimmed = openCapture(file);
    if (!isSame(replayOnly(trimmed, 0, whole([...Array(trimmed.tape.length).keys()])).picture, picture)) continue;
    const itsCall = paints(capture.tape.functionAt(last)) ? trimmed.callCount - 1 : Number.NaN;
    const found = await questioning.withFile(file, (service) =>
      examine(service, trimmed, itsCall, target && { ...target, context: 0 }),
    );
    if (!equalBytes(found.texels, wanted.texels)) continue;
    proved.push({ file, trimmed, extent, symptoms: found.symptoms });
    if (isAlike(found.symptoms, symptoms)) break;
  }
  const surest = proved.at(-1);
  if (!surest)
    throw new Error(`The capture can't be trimmed: its replay does not give the same picture twice at call ${call}.`);
  // Where even all calls up to this one say something else, a smaller cut that says the same is as good.
  const best = isAlike(surest.symptoms, symptoms)
    ? surest
    : proved.find((each) => isAlike(each.symptoms, surest.symptoms));
  const { file, trimmed, extent, symptoms: kept } = best ?? surest;
  const caveats = changesOf(kept, symptoms);
  return {
    file,
    call: trimmed.callCount - 1,
    extent,
    ...(target && wanted.texels.length > 0 && { target: imageTitle(capture, target) }),
    ...(kept.verdict && { verdict: kept.verdict }),
    findings: [...new Set(kept.findings.map(({ rule }) => rule))],
    ...(caveats.length > 0 && { caveats }),
    before: figuresOf(capture),
    after: figuresOf(trimmed),
  };
}
