import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textMatcher } from '../../analysis/calls/call-search.ts';
import { outlineRows } from '../../analysis/calls/outline.ts';
import { refText } from '../../analysis/values/tokens.ts';
import { shortestFloat32 } from '../../core/text/numbers.ts';

// Frame 0 holds calls 0 to 4, with a group of 1 to 3 that holds a group of 2. Frame 1 holds call 5.
const outline = {
  sections: [
    { parent: -1, first: 0, last: 4 },
    { parent: 0, first: 1, last: 3 },
    { parent: 1, first: 2, last: 2 },
    { parent: -1, first: 5, last: 5 },
  ],
  sectionOf: Int32Array.of(0, 1, 2, 1, 0, 3),
};

test.each([
  ['everything', [], undefined, [~0, 0, ~1, 1, ~2, 2, 3, 4, ~3, 5]],
  ['a folded inner group', [2], undefined, [~0, 0, ~1, 1, ~2, 3, 4, ~3, 5]],
  ['a folded outer group', [1], undefined, [~0, 0, ~1, 4, ~3, 5]],
  ['folded frames', [0, 2, 3], undefined, [~0, ~3]],
  ['a match under its headings', [], [0, 0, 1, 0, 0, 0], [~0, ~1, ~2, 2]],
  ['matches in a folded group', [1], [0, 0, 1, 1, 1, 0], [~0, ~1, 4]],
  ['no match', [], [0, 0, 0, 0, 0, 0], []],
])('the call list shows %s', (_, collapsed, matches, rows) => {
  expect([...outlineRows(outline, new Set(collapsed), matches && Uint8Array.from(matches))]).toEqual(rows);
});

test.each([
  ['  BIND  array ', 'bindBuffer(ARRAY_BUFFER, null)', true],
  ['bind texture', 'bindBuffer(ARRAY_BUFFER, null)', false],
  ['-bind', 'bindBuffer(ARRAY_BUFFER, null)', false],
  ['-1', 'uniform1f(x, -1)', true],
  ['lights[0].(', 'lights[0].(', true],
  ['1.5', 'uniform1f(x, 105)', false],
  ['buffer#1', 'deleteBuffer(buffer#1)', true],
  ['buffer#1', 'deleteBuffer(buffer#12)', false],
  ['buffer#1', 'deleteFramebuffer(framebuffer#1)', false],
  ['#1', 'deleteBuffer(buffer#1)', true],
])('the query %j on %j is %s', (query, text, fits) => {
  expect(textMatcher(query)(text)).toBe(fits);
});

test('a float is shown short, and still means the same 32 bits', () => {
  expect([0.1, 1e-7, 16.5].map((value) => shortestFloat32(Math.fround(value)))).toEqual([0.1, 1e-7, 16.5]);
  fc.assert(
    fc.property(fc.float(), (value) => Object.is(Math.fround(shortestFloat32(value)), value)),
    { seed: 1, numRuns: 5000 },
  );
});

test('a label stays on one line, and cannot drive a terminal or reorder text', () => {
  expect(refText({ id: 1, kind: 'buffer', label: 'a\n\u001b[2J\u202e' })).toBe('buffer#1 "a\\n\\u001b[2J\\u202e"');
});
