import type { Info } from '../../analysis/calls/info.ts';
import { infoOf } from '../../analysis/calls/info.ts';
import type { Capture } from '../../core/format/capture.ts';
import { openCapture } from '../../core/format/container/open.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { prepareOutput, writeWhole } from '../output/write-file.ts';
import type { FlightPlan } from './flight.ts';
import type { RecordAsk } from './record-options.ts';
import { recordTarget } from './record-target.ts';
import { parseTarget } from './target.ts';

export type RecordAnswer = Info & { file: string; bytes: number; fromLoad: boolean };

export async function recordToFile(
  { page, output, ...asked }: RecordAsk & BrowserOptions,
  flight?: FlightPlan,
): Promise<{ capture: Capture; answer: RecordAnswer }> {
  const target = parseTarget(page);
  await prepareOutput(output, 'file' in target ? target.file : undefined);
  const { file, fromLoad } = await recordTarget(target, asked, flight);
  await writeWhole(output, file);
  const capture = openCapture(file);
  return { capture, answer: { file: output, bytes: file.length, fromLoad, ...infoOf(capture) } };
}
