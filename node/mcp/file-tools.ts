// The tools that write a file.
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { z } from 'zod';
import { infoOf } from '../../analysis/calls/info.ts';
import { exportPage } from '../../analysis/export/page.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { CommandError } from '../command-error.ts';
import { prepareOutput, writeWhole } from '../output/write-file.ts';
import * as ask from '../questions/replay.ts';
import { RECORD_DEFAULTS, recordTarget } from '../recording/record-target.ts';
import { parseTarget } from '../recording/target.ts';
import type { Shelf } from './capture-cache.ts';
import { type AddTool, call, file, pathField, whole } from './tool.ts';

const side = whole.min(1).max(16384);
const milliseconds = whole.max(600_000);

/** So that a slip of the client's can't replace a source file. */
const captureOutput = pathField('The .gltape file to write; one that exists is replaced').refine(
  (path) => /\.gltape$/i.test(path),
  'The name of a capture has to end in .gltape',
);

export function addFileTools(add: AddTool, shelf: Shelf, options: BrowserOptions): void {
  add('record', {
    description:
      'Record a page in a headless browser, with its iframes and workers, into a capture that the other tools question.',
    effects: { openWorldHint: true },
    input: {
      page: z.string().trim().min(1).describe('An address, such as localhost:5173, or an HTML file'),
      output: captureOutput,
      frames: whole.min(1).default(RECORD_DEFAULTS.frames),
      fromLoad: z.boolean().default(false).describe("Record from the page's first call, to see its set-up too"),
      wait: milliseconds.default(RECORD_DEFAULTS.wait).describe('Milliseconds that the page runs before the capture'),
      timeout: milliseconds.min(1).default(RECORD_DEFAULTS.timeout).describe('Milliseconds to wait for each frame'),
      viewport: z.object({ width: side, height: side }).default(RECORD_DEFAULTS.viewport),
      stacks: z.boolean().default(false).describe("Keep each call's JavaScript stack, which leads to its source line"),
    },
    async answer({ page, output, ...settings }) {
      const target = parseTarget(page);
      await prepareOutput(output);
      const { file: bytes, fromLoad } = await recordTarget(target, { ...options, ...settings });
      await writeWhole(output, bytes);
      return { file: output, bytes: bytes.length, fromLoad, ...infoOf((await shelf.open(output)).capture) };
    },
  });

  add('trim', {
    description: 'Write the smallest capture that gives the same picture at one call, proved by replay.',
    effects: {},
    input: {
      file,
      output: captureOutput,
      call,
      seconds: z.number().min(0).max(600).optional().describe('How long to try dropping calls that might matter'),
    },
    async answer({ output, ...input }) {
      await prepareOutput(output, input.file);
      const trimmed = await ask.trim(await shelf.open(input.file), input);
      await writeWhole(output, trimmed.file);
      return { ...trimmed, file: output, bytes: trimmed.file.length };
    },
  });

  add('export', {
    description: 'Write one HTML file of plain WebGL code that draws the same pixels, as for a bug report.',
    effects: {},
    input: {
      file,
      output: pathField('The HTML file to write'),
      call: whole.optional().describe('Stop just after this call (default: the last)'),
      overwrite: z.boolean().default(false).describe('Replace the file if it exists'),
    },
    async answer({ output, ...input }) {
      const { capture } = await shelf.open(input.file);
      if (!/\.html?$/i.test(output)) throw new CommandError('The name of an exported page has to end in .html.');
      if (!input.overwrite && existsSync(output))
        throw new CommandError(`${output} exists. Choose another name, or pass overwrite.`);
      await prepareOutput(output, input.file);
      await writeWhole(output, exportPage(capture, input.call));
      return { file: output, bytes: (await stat(output)).size };
    },
  });
}
