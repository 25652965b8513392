import { readFile } from 'node:fs/promises';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { openCapture } from '../../core/format/open.ts';
import { type Info, infoOf } from '../../core/views/info.ts';
import { grouped } from '../../core/views/numbers.ts';
import { type BrowserOptions, withBrowser } from '../browser/launch.ts';
import { builtFile } from '../built-files.ts';
import { printJson, printLines, tell } from '../output/terminal.ts';
import { prepareOutput, writeWhole } from '../output/write-file.ts';
import { serveLocalPage } from '../record/local-page.ts';
import { type Recording, type RecordSettings, recordPage } from '../record/record-page.ts';
import { BROWSER_FLAGS } from '../record/sessions.ts';
import { parseTarget, type Target } from '../record/target.ts';
import { countsText } from './info.ts';
import { addCommand, type JsonOption, softwareOption, wholeNumber } from './options.ts';

type Options = JsonOption & BrowserOptions & Omit<RecordSettings, 'url' | 'recorder'> & { output: string };

function parseViewport(text: string): RecordSettings['viewport'] {
  const sides = text.split(/[x×]/i);
  if (sides.length !== 2) throw new InvalidArgumentError('It has to be a width and a height, such as 800x600.');
  const [width, height] = sides.map((side) => wholeNumber(1, 16384)(side));
  return { width, height };
}

async function recordTarget(target: Target, options: Options): Promise<Recording> {
  const recorder = await readFile(builtFile('cli/record-page.js'), 'utf8');
  const recordUrl = (url: string): Promise<Recording> =>
    withBrowser({ ...options, flags: BROWSER_FLAGS }, (browser) => recordPage(browser, { ...options, url, recorder }));
  if ('url' in target) return recordUrl(target.url);
  const server = await serveLocalPage(target.file);
  return recordUrl(server.url + target.suffix).finally(server.close);
}

function tellShortfalls({ frames, draws, notes }: Info, askedFrames: number): void {
  if (draws === 0) tell('The page made WebGL calls, but no draw call.');
  else if (frames < askedFrames) {
    const hint = notes.length > 0 ? '' : ' Raise --timeout if it is slow.';
    tell(`The page drew only ${grouped(frames)} of the ${grouped(askedFrames)} frames.${hint}`);
  }
  for (const { message } of notes) tell(message);
}

async function record(page: string, options: Options): Promise<void> {
  const { output, json } = options;
  const target = parseTarget(page);
  await prepareOutput(output, 'file' in target ? target.file : undefined);
  const { file, fromLoad } = await recordTarget(target, options);
  await writeWhole(output, file);
  const info = infoOf(openCapture(file));
  tellShortfalls(info, options.frames);
  if (json) return printJson({ file: output, bytes: file.length, fromLoad, ...info });
  await printLines([`Wrote ${output}: ${countsText(info)}, ${grouped(file.length)} bytes.`]);
}

export function addRecord(program: Command): void {
  addCommand(program, 'record', 'Record a page in a headless browser')
    .argument('<page>', 'an address, such as localhost:5173, or an HTML file')
    .requiredOption('-o, --output <file>', 'the capture to write')
    .option('--frames <count>', 'how many frames to record', wholeNumber(1), 1)
    .option('--from-load', "record from the page's first call, not from a snapshot in mid-run", false)
    .option('--wait <ms>', 'how long the page runs after it has loaded, before the snapshot', wholeNumber(0), 1000)
    .option('--timeout <ms>', 'how long to wait for each frame', wholeNumber(1), 10_000)
    .addOption(
      new Option('--viewport <size>', "the window's size")
        .argParser(parseViewport)
        .default({ width: 1280, height: 720 }, '1280x720'),
    )
    .option('--stacks', "keep each call's JavaScript stack", false)
    .option('--draft-extensions', "offer the page WebGL's draft extensions, such as those for a base vertex")
    .addOption(softwareOption())
    .action(record);
}
