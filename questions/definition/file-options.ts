import { outputEndingIn, outputFile } from './kinds.ts';
import type { OptionFacts } from './options.ts';
import { COMMAND_ONLY } from './options.ts';

/** Where the command writes a question's picture. */
export const pngOption = (description: string) =>
  ({ kind: outputFile, placeholder: 'file', description, ...COMMAND_ONLY }) as const;

export const OUTPUT_FLAGS = '-o, --output <file>';

/** Where a question's file goes. The library gives the contents instead. */
export const outputOption = (description: string, inTool: Partial<OptionFacts>) =>
  ({ kind: outputFile, description, required: true, flags: OUTPUT_FLAGS, library: false, tool: inTool }) as const;

export const captureOutputOption = outputOption('the capture to write', {
  kind: outputEndingIn(/\.gltape$/i, 'The name of a capture has to end in .gltape.'),
  description: 'the .gltape file to write; one that exists is replaced',
});
