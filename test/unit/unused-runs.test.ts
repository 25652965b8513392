import { expect, test } from 'vitest';
import { unusedRuns } from '../../analysis/shaders/unused-runs.ts';
import { preprocess } from '../../core/glsl/preprocessor/preprocess.ts';

test.each([
  ['a block with no live branch, whole', 'a|#ifdef X|b|#else|c|#endif|#if 0|d|#elif 0|e|#endif|f', ['7-11']],
  ['neighbours, with the blank lines between', '|#if 0|a|#endif||#ifdef X|b|#endif||c', ['2-8']],
  ['the dead branch alone beside a live one', '#if 1|a|#else|b|c|#endif|#if 0|d|e|#else|f|#endif', ['4-5', '8-9']],
  ['what lies within a dead branch, whatever its condition', '#if 0|#if 1|a|#endif|#endif|b', ['1-5']],
  ['a dead block within a live one', '#define X|#ifdef X|#ifndef X|a|#endif|b|#endif', ['3-5']],
  ['nothing past a fault', '#if 0|a|#endif|#error|#if 0|b|#endif', ['1-3']],
  ['no live line between two dead blocks', '#if 0|#endif|#define X|#if 0|#endif', ['1-2', '4-5']],
])('folds %s', (_, lines, expected) => {
  for (const end of ['\n', '\r\n']) {
    const runs = unusedRuns(preprocess(lines.replaceAll('|', end), []));
    expect(runs.map(({ first, last }) => `${first}-${last}`)).toEqual(expected);
  }
});
