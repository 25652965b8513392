import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { exportPage } from '../analysis/export/page.ts';
import { plural } from '../core/text/numbers.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { printJson, printLines } from '../node/output/terminal.ts';
import { prepareOutput, writeWhole } from '../node/output/write-file.ts';
import { addCommand, type JsonOption, wholeNumber } from './definition/kinds.ts';

type Options = JsonOption & { output: string; call?: number };

async function exportCapture(path: string, { output, call, json }: Options): Promise<void> {
  const { capture } = await readCapture(path);
  await prepareOutput(output, path);
  await writeWhole(output, exportPage(capture, call));
  const { size } = await stat(output);
  await (json ? printJson({ file: output, bytes: size }) : printLines([`Wrote ${output}: ${plural(size, 'byte')}.`]));
}

export function addExport(program: Command): void {
  addCommand(program, 'export', 'Write one HTML file of plain WebGL code that draws the same pixels')
    .argument('<file>', 'a capture')
    .requiredOption('-o, --output <file>', 'the HTML file to write')
    .option('--call <index>', 'stop just after this call (default: the last)', wholeNumber(0))
    .action(exportCapture);
}
