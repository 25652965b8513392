import { expect, test } from 'vitest';
import { folderCycles } from '../../scripts/imports/folder-cycles.ts';

const imports = (...pairs) => pairs.map((pair) => ({ from: pair.split(' ')[0], to: pair.split(' ')[1] }));

test.each([
  ['two at the top, through different files', ['a/x.ts b/y.ts', 'b/deep/z.ts a/w.ts']],
  ['two deep down', ['a/b/c/x.ts a/b/d/y.ts', 'a/b/d/z.ts a/b/c/w.ts']],
  ['a folder and one inside it', ['a/x.ts a/b/y.ts', 'a/b/c/z.ts a/w.ts']],
  ['a ring of three', ['a/x.ts b/x.ts', 'b/y.ts c/y.ts', 'c/z.ts a/z.ts']],
])('finds folders that import each other: %s', (_, pairs) => {
  expect(folderCycles(imports('top/x.ts a/x.ts', ...pairs))).toEqual([imports(...pairs)]);
});

test('lets folders share what they import, and files of one folder import each other', () => {
  const pairs = [
    'a/x.ts b/x.ts',
    'a/x.ts c/x.ts',
    'b/x.ts c/x.ts',
    'c/x.ts c/y.ts',
    'c/y.ts c/x.ts',
    'c/x.ts c/d/x.ts',
  ];
  expect(folderCycles(imports(...pairs))).toEqual([]);
});
