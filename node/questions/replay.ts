// What the command, the library and the MCP server ask of a replay. Each checks its input before a browser starts.

import type { Difference } from '../../analysis/diff/report.ts';
import type { Explanation } from '../../analysis/explain/explanation.ts';
import type { DrawAsk, DrawInspection } from '../../analysis/mesh/inspection.ts';
import { TRIM_SECONDS, type TrimAsk, type Trimmed } from '../../analysis/trim/trimmed.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Picture } from '../../core/format/picture.ts';
import { chooseDraw, chooseMoment, type Moment } from '../../questions/choosing/call.ts';
import type { ReplayService } from '../../replay/service/replay-service.ts';
import { CommandError } from '../command-error.ts';
import type { OpenedCapture } from '../replay-host/opened-capture.ts';
import type { CheckAnswer, ReplayAnswer } from './answers.ts';

export type CallErrors = ReadonlyMap<number, string>;

export async function verify(opened: OpenedCapture): Promise<ReplayAnswer> {
  const verification = await opened.replay((replay) => replay.verify());
  return { exact: verification.verdict === 'exact', ...verification };
}

export async function callErrors(opened: OpenedCapture): Promise<CallErrors> {
  return new Map((await verify(opened)).errors.map(({ call, error }) => [call, error]));
}

export async function picture(opened: OpenedCapture, asked: Partial<Moment>): Promise<Picture & Moment> {
  const { call, context } = chooseMoment(opened.capture, asked);
  const shown = await opened.replay((replay) => replay.pictureAt(call, context));
  if (!shown?.pixels.length) throw new CommandError(`Context ${context} has no picture at call ${call}.`);
  return { call, context, ...shown };
}

/** `read` takes as many of the draw's rows as it wants. */
export function mesh<Result>(
  opened: OpenedCapture,
  { call, instance, subDraw }: Partial<DrawAsk>,
  read: (inspection: DrawInspection, replay: ReplayService) => Promise<Result>,
): Promise<Result> {
  const ask = { call: chooseDraw(opened.capture, call), instance, subDraw };
  return opened.replay(async (replay) => read(await replay.inspectDraw(ask), replay));
}

export async function check(opened: OpenedCapture, ignore: string[] = []): Promise<CheckAnswer> {
  const all = await opened.replay((replay) => replay.check());
  const findings = all.filter(({ rule }) => !ignore.includes(rule));
  return { findings, ignored: all.length - findings.length };
}

export function explain(opened: OpenedCapture, asked?: number): Promise<Explanation> {
  const call = chooseDraw(opened.capture, asked);
  return opened.replay((replay) => replay.explain(call));
}

export function trim(opened: OpenedCapture, { seconds = TRIM_SECONDS, ...asked }: Partial<TrimAsk>): Promise<Trimmed> {
  const { call } = chooseMoment(opened.capture, asked);
  if (call < 0) throw new CommandError('The capture has no calls, so there is nothing to trim it to.');
  return opened.replay((replay) => replay.trim({ call, seconds }));
}

/** With no `b`, both draws are of `a`. */
export function diff(
  a: OpenedCapture,
  b: { file: Uint8Array; capture: Capture } | undefined,
  { call, withCall }: { call?: number; withCall?: number },
): Promise<Difference> {
  if (!b && (call === undefined || withCall === undefined))
    throw new CommandError('Give another capture, or both call and withCall for two draws of this one.');
  const draws: [number, number] | undefined =
    (call ?? withCall) === undefined
      ? undefined
      : [chooseDraw(a.capture, call ?? withCall), chooseDraw((b ?? a).capture, withCall ?? call)];
  return a.replay((replay) => replay.diff({ other: b?.file, draws }));
}
