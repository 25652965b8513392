import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { openCapture } from '../../core/format/container/open.ts';
import { addOptions } from '../../node/cli/flags.ts';
import { RECORD_OPTIONS } from '../../node/recording/record-options.ts';
import { pixel, state, trim } from '../../questions/all-questions.ts';
import { chooseCall } from '../../questions/choosing/call.ts';
import { noise, upload, writeCapture } from '../support/written-capture.ts';

function read({ options, positional = [] }: { options: object; positional?: readonly string[] }, ...words: string[]) {
  const command = new Command().exitOverride().configureOutput({ outputError() {} });
  const readOptions = addOptions(command, options as never, positional);
  command.parse(words, { from: 'user' });
  return readOptions();
}

test.each([
  ['2s', 2000],
  ['1.5 seconds', 1500],
  ['250ms', 250],
  ['1,500', 1500],
  ['1min', 60_000],
])('--wait %s is %i ms', (typed, wait) => {
  const record = { options: RECORD_OPTIONS, positional: ['page'] };
  expect(read(record, 'a.html', '-o', 'a.gltape', '--wait', typed)).toMatchObject({ wait });
});

test.each([[['10', '20']], [['10,20']], [['10,', '20']], [['10, 20']], [['(10,20)']], [['10x20']]])(
  'the pixel %j',
  (words) => expect(read(pixel.definition, ...words)).toMatchObject({ x: 10, y: 20 }),
);

test.each([[['10']], [['1.5', '2']], [['1,2', '3']]])('%j is no pixel', (words) => {
  expect(() => read(pixel.definition, ...words)).toThrow(/pixel '.*' is invalid/);
});

test('a call may be last, or -1 for the start', async () => {
  const capture = openCapture(await writeCapture([], [upload(noise(4, 1)), upload(noise(4, 2))]));
  const chosen = (typed: string) => chooseCall(capture, read(state.definition, '--call', typed)).call;
  expect(['last', 'LAST', '#0', '-1'].map(chosen)).toEqual([1, 1, 0, -1]);
  expect(() => chosen('-2')).toThrow(/whole number/);
});

test('a file may be named by its address', () => {
  const path = join(process.cwd(), 'a b.gltape');
  expect(read(trim.definition, '-o', pathToFileURL(path).href)).toMatchObject({ output: path });
});
