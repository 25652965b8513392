import type { Command } from 'commander';
import type { Info } from '../../analysis/calls/info.ts';
import { noteSentences } from '../../analysis/calls/notes.ts';
import { FLIGHT_DEFAULTS, FLIGHT_RANGES } from '../../control/flight.ts';
import { grouped } from '../../core/text/numbers.ts';
import { amount, duration, toggle } from '../../questions/definition/kinds.ts';
import type { Asked } from '../../questions/definition/options.ts';
import { countsText } from '../../questions/info.ts';
import { progressTeller } from '../output/progress.ts';
import { printJson, printLines, tell } from '../output/terminal.ts';
import type { FlightPlan } from '../recording/flight.ts';
import type { RecordAsk } from '../recording/record-options.ts';
import { RECORD_DESCRIPTION, RECORD_OPTIONS } from '../recording/record-options.ts';
import { recordToFile } from '../recording/record-to-file.ts';
import { watched } from '../watching.ts';
import type { SharedFlags } from './flags.ts';
import { addCommand, addOptions, flagFor, softwareFlag } from './flags.ts';
import { exitOnSignals } from './signals.ts';

/** Each of these arms the flight recorder, which counts no frames. */
const FLIGHT_OPTIONS = {
  arm: { kind: toggle, description: 'keep the last seconds, and save them on gltape.stop(), Enter or a condition' },
  seconds: {
    kind: duration('s', FLIGHT_RANGES.seconds),
    description: 'how much to keep',
    default: FLIGHT_DEFAULTS.seconds,
  },
  megabytes: {
    kind: amount('mi?b', FLIGHT_RANGES.megabytes),
    placeholder: 'size',
    description: 'the memory budget of each document and worker',
    default: FLIGHT_DEFAULTS.megabytes,
  },
  slowFrame: {
    kind: duration('ms', FLIGHT_RANGES.slowFrameMs),
    placeholder: 'ms',
    description: 'save when a frame takes longer than this',
  },
  ignoreContextLoss: { kind: toggle, description: 'do not save when a context is lost' },
  saveAfter: {
    kind: duration('s', [0.01, 1_000_000]),
    placeholder: 'seconds',
    description: 'save after this long, if nothing else has',
    default: 60,
  },
} as const;

/** Besides `--wait`, a small page takes about this long to load and give its frame, which is not worth a word. */
const USUAL_SECONDS = 3;

type FlightFlags = Asked<typeof FLIGHT_OPTIONS>;

function planOf({ seconds, megabytes, slowFrame, ignoreContextLoss, saveAfter }: FlightFlags): FlightPlan {
  return { seconds, megabytes, slowFrameMs: slowFrame, onContextLoss: !ignoreContextLoss, saveAfter };
}

function tellShortfalls({ frames, draws }: Info, notes: string[], askedFrames: number): void {
  if (draws === 0) tell('The page made WebGL calls, but no draw call.');
  else if (frames < askedFrames) {
    const hint = notes.length > 0 ? '' : ' Raise --timeout if it is slow.';
    tell(`The page drew only ${grouped(frames)} of the ${grouped(askedFrames)} frames.${hint}`);
  }
  for (const note of notes) tell(note);
}

async function record(asked: RecordAsk, flags: SharedFlags & FlightFlags): Promise<void> {
  const { browser, software } = flags;
  const onKey = asked.onKey || (asked.headed && process.stdin.isTTY);
  exitOnSignals();
  const { capture, answer } = await watched({ onProgress: progressTeller(USUAL_SECONDS + asked.wait / 1000) }, () =>
    recordToFile({ ...asked, onKey, browser, software }, flags.arm ? planOf(flags) : undefined),
  );
  tellShortfalls(answer, noteSentences(capture), asked.frames);
  if (flags.json) return printJson(answer);
  await printLines([`Wrote ${answer.file}: ${countsText(answer)}, ${grouped(answer.bytes)} bytes.`]);
}

export function addRecord(program: Command): void {
  const command = addCommand(program, 'record', RECORD_DESCRIPTION);
  const readOptions = addOptions(command, RECORD_OPTIONS, ['page']);
  command.addOption(softwareFlag());
  for (const [name, option] of Object.entries(FLIGHT_OPTIONS))
    command.addOption(flagFor(name, option).implies({ arm: true }).conflicts('frames').helpGroup('Flight recorder:'));
  command.action(() => record(readOptions() as RecordAsk, command.opts()));
}
