import type { Preprocessed } from '../../core/glsl/preprocessor/preprocess.ts';

/** Lines from 1, with the last one included. */
export interface LineRun {
  first: number;
  last: number;
}

/**
 * The runs of lines that give the compiler nothing: branches that are not taken, with their `#if` and `#endif` where
 * no branch is, and the blank lines between them. A single line is no run.
 */
export function unusedRuns({ source, unusedLines, unusedBlocks }: Preprocessed): LineRun[] {
  const lines = source.split(/\r\n?|\n/);
  const isUnused = [...unusedLines];
  for (const { first, last } of unusedBlocks) isUnused.fill(true, first - 1, last);
  const runs: LineRun[] = [];
  let open: LineRun | undefined;
  for (const [n, text] of lines.entries()) {
    if (!isUnused[n]) open = text.trim() ? undefined : open;
    else if (open) open.last = n + 1;
    else {
      open = { first: n + 1, last: n + 1 };
      runs.push(open);
    }
  }
  return runs.filter(({ first, last }) => last > first);
}
