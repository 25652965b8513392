import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import type { DrawAsk } from '../analysis/mesh/inspection.ts';
import { rowPages } from '../analysis/mesh/table/columns.ts';
import { meshCsv } from '../analysis/mesh/table/csv.ts';
import { meshJson } from '../analysis/mesh/table/json.ts';
import type { BrowserOptions } from '../node/browser/launch.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { CommandError } from '../node/command-error.ts';
import { printPieces, tell } from '../node/output/terminal.ts';
import { prepareOutput, writeWhole } from '../node/output/write-file.ts';
import * as ask from '../node/questions/replay.ts';
import { chooseDraw } from './choosing/call.ts';
import { addCommand, drawOption, type JsonOption, softwareOption, wholeNumber } from './definition/kinds.ts';
import { problemLines } from './formatting/mesh-summary.ts';
import { meshTable, type RowWindow } from './formatting/mesh-table.ts';

type Options = JsonOption & BrowserOptions & Partial<DrawAsk & RowWindow> & { csv?: boolean; output?: string };

const ROWS_SHOWN = 40;

function formatOf({ json, csv, output = '', from, rows }: Options): 'json' | 'csv' | 'table' {
  const named = json ? 'json' : csv ? 'csv' : extname(output).slice(1).toLowerCase();
  if (named !== 'json' && named !== 'csv') return 'table';
  if (from === undefined && rows === undefined) return named;
  throw new CommandError(`--from and --rows are for the table: ${named.toUpperCase()} always has every row.`);
}

async function mesh(path: string, options: Options): Promise<void> {
  const { output, from = 0, rows = ROWS_SHOWN } = options;
  const format = formatOf(options);
  const opened = await readCapture(path, options);
  const { capture } = opened;
  const call = chooseDraw(capture, options.call);
  if (output !== undefined) await prepareOutput(output, path);
  await ask.mesh(opened, { ...options, call }, async (inspection, replay) => {
    const pieces = {
      json: () => meshJson(capture, inspection, rowPages(replay, inspection)),
      csv: () => meshCsv(inspection, rowPages(replay, inspection)),
      table: () => meshTable(capture, replay, inspection, { from, rows }),
    }[format]();
    // CSV has no place for them, and a file may never be read by a person.
    if (format === 'csv' || output) for (const line of problemLines(inspection)) tell(line);
    await (output ? writeWhole(output, pieces) : printPieces(pieces));
  });
  if (output) tell(`Wrote ${output}: the vertices of call ${call}.`);
}

export function addMesh(program: Command): void {
  addCommand(program, 'mesh', "Print one draw's vertices: the vertex shader's inputs and outputs, and the primitives")
    .argument('<file>', 'a capture')
    .addOption(drawOption())
    .option('--instance <number>', 'this instance (default: 0)', wholeNumber(0))
    .option('--sub-draw <number>', 'only this draw of a multi-draw (default: all, one after another)', wholeNumber(0))
    .addOption(new Option('--csv', 'print every row as CSV, for a spreadsheet').conflicts('json'))
    .option('--from <row>', "the table's first row (default: 0)", wholeNumber(0))
    .option('--rows <count>', `how many rows the table shows (default: ${ROWS_SHOWN})`, wholeNumber(1))
    .option('-o, --output <file>', 'write to a file; .csv or .json at its end chooses the format')
    .addOption(softwareOption())
    .action(mesh);
}
