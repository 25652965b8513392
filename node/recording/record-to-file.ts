import type { Info } from '../../analysis/calls/info.ts';
import { infoOf } from '../../analysis/calls/info.ts';
import type { Capture } from '../../core/format/capture.ts';
import { openCapture } from '../../core/format/container/open.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { prepareOutput, writeWhole } from '../output/write-file.ts';
import type { FlightPlan } from './flight.ts';
import { BUSY_MS, LEAST_BUSY_MS } from './hangs.ts';
import { FRAME_TIMEOUT_MS, type RecordAsk } from './record-options.ts';
import { recordTarget } from './record-target.ts';
import { parseTarget } from './target.ts';

export type RecordAnswer = Info & { file: string; bytes: number; fromLoad: boolean };

export async function recordToFile(
  { page, output, timeout, ...asked }: RecordAsk & BrowserOptions,
  flight?: FlightPlan,
): Promise<{ capture: Capture; answer: RecordAnswer }> {
  const target = parseTarget(page);
  const busyMs = timeout === undefined ? FRAME_TIMEOUT_MS + BUSY_MS : Math.max(timeout, LEAST_BUSY_MS);
  const settings = { ...asked, timeout: timeout ?? FRAME_TIMEOUT_MS, busyMs };
  await prepareOutput(output, 'file' in target ? target.file : undefined);
  const { file, fromLoad } = await recordTarget(target, settings, flight);
  await writeWhole(output, file);
  const capture = openCapture(file);
  return { capture, answer: { file: output, bytes: file.length, fromLoad, ...infoOf(capture) } };
}
