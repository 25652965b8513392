import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Info, infoOf } from '../../analysis/calls/info.ts';
import { noteSentences } from '../../analysis/calls/notes.ts';
import { FLIGHT_DEFAULTS, FLIGHT_RANGES } from '../../control/flight.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { grouped } from '../../core/text/numbers.ts';
import { addCommand, amount, type JsonOption, softwareOption, wholeNumber } from '../../questions/definition/kinds.ts';
import { countsText } from '../../questions/info.ts';
import { printJson, printLines, tell } from '../output/terminal.ts';
import { prepareOutput, writeWhole } from '../output/write-file.ts';
import type { FlightPlan } from '../recording/flight.ts';
import { RECORD_DEFAULTS, type RecordOptions, recordTarget } from '../recording/record-target.ts';
import { parseTarget } from '../recording/target.ts';

type FlightFlags = {
  arm?: boolean;
  seconds: number;
  megabytes: number;
  slowFrame?: number;
  ignoreContextLoss?: boolean;
  saveAfter: number;
};
type Options = JsonOption & RecordOptions & FlightFlags & { output: string };

/** Each of these arms the flight recorder, which counts no frames. */
const flightOption = (flags: string, description: string): Option =>
  new Option(flags, description).implies({ arm: true }).conflicts('frames').helpGroup('Flight recorder:');

function planOf({ seconds, megabytes, slowFrame, ignoreContextLoss, saveAfter }: FlightFlags): FlightPlan {
  return { seconds, megabytes, slowFrameMs: slowFrame, onContextLoss: !ignoreContextLoss, saveAfter };
}

function parseViewport(text: string): RecordOptions['viewport'] {
  const sides = text.split(/[x×]/i);
  if (sides.length !== 2) throw new InvalidArgumentError('It has to be a width and a height, such as 800x600.');
  const [width, height] = sides.map((side) => wholeNumber(1, 16384)(side));
  return { width, height };
}

function tellShortfalls({ frames, draws }: Info, notes: string[], askedFrames: number): void {
  if (draws === 0) tell('The page made WebGL calls, but no draw call.');
  else if (frames < askedFrames) {
    const hint = notes.length > 0 ? '' : ' Raise --timeout if it is slow.';
    tell(`The page drew only ${grouped(frames)} of the ${grouped(askedFrames)} frames.${hint}`);
  }
  for (const note of notes) tell(note);
}

async function record(page: string, options: Options): Promise<void> {
  const { output, json } = options;
  const target = parseTarget(page);
  await prepareOutput(output, 'file' in target ? target.file : undefined);
  const { file, fromLoad } = await recordTarget(target, options, options.arm ? planOf(options) : undefined);
  await writeWhole(output, file);
  const capture = openCapture(file);
  const info = infoOf(capture);
  tellShortfalls(info, noteSentences(capture), options.frames);
  if (json) return printJson({ file: output, bytes: file.length, fromLoad, ...info });
  await printLines([`Wrote ${output}: ${countsText(info)}, ${grouped(file.length)} bytes.`]);
}

export function addRecord(program: Command): void {
  addCommand(program, 'record', 'Record a page in a headless browser')
    .argument('<page>', 'an address, such as localhost:5173, or an HTML file')
    .requiredOption('-o, --output <file>', 'the capture to write')
    .option('--frames <count>', 'how many frames to record', wholeNumber(1), RECORD_DEFAULTS.frames)
    .option('--from-load', "record from the page's first call, not from a snapshot in mid-run", false)
    .option(
      '--wait <ms>',
      'how long the page runs after it has loaded, before the snapshot',
      wholeNumber(0),
      RECORD_DEFAULTS.wait,
    )
    .option('--timeout <ms>', 'how long to wait for each frame', wholeNumber(1), RECORD_DEFAULTS.timeout)
    .addOption(
      new Option('--viewport <size>', "the window's size")
        .argParser(parseViewport)
        .default(RECORD_DEFAULTS.viewport, '1280x720'),
    )
    .option('--stacks', "keep each call's JavaScript stack", false)
    .option('--draft-extensions', "offer the page WebGL's draft extensions, such as those for a base vertex")
    .addOption(softwareOption())
    .addOption(flightOption('--arm', 'keep the last seconds, and save them on gltape.stop(), Enter or a condition'))
    .addOption(
      flightOption('--seconds <seconds>', 'how much to keep')
        .argParser(amount('s', FLIGHT_RANGES.seconds))
        .default(FLIGHT_DEFAULTS.seconds),
    )
    .addOption(
      flightOption('--megabytes <size>', 'the memory budget of each document and worker')
        .argParser(amount('mi?b', FLIGHT_RANGES.megabytes))
        .default(FLIGHT_DEFAULTS.megabytes),
    )
    .addOption(
      flightOption('--slow-frame <ms>', 'save when a frame takes longer than this').argParser(
        amount('ms', FLIGHT_RANGES.slowFrameMs),
      ),
    )
    .addOption(flightOption('--ignore-context-loss', 'do not save when a context is lost'))
    .addOption(
      flightOption('--save-after <seconds>', 'save after this long, if nothing else has')
        .argParser(amount('s', [0.01, 1_000_000]))
        .default(60),
    )
    .action(record);
}
