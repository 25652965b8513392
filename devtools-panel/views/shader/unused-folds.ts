import { codeFolding, foldEffect, foldedRanges, unfoldEffect } from '@codemirror/language';
import type { EditorState, Extension, StateEffect } from '@codemirror/state';
import type { LineRun } from '../../../analysis/shaders/unused-runs.ts';
import { plural } from '../../../core/text/numbers.ts';

type Span = { from: number; to: number };

const HINT_LINES = 6;

/** CodeMirror opens a fold that the cursor or a search lands in. */
export const UNUSED_FOLDS: Extension = codeFolding({
  preparePlaceholder: ({ doc }, { from, to }) => doc.sliceString(from, to).split('\n'),
  placeholderDOM(_, onclick, lines: string[]) {
    const start = lines.filter((line) => line.trim()).slice(0, HINT_LINES);
    return Object.assign(document.createElement('span'), {
      className: 'folded',
      textContent: `${plural(lines.length, 'line')} not compiled`,
      title: start.join('\n'),
      onclick,
    });
  },
});

const spansOf = ({ doc }: EditorState, runs: LineRun[]): Span[] =>
  runs
    .filter(({ last }) => last <= doc.lines)
    .map(({ first, last }) => ({ from: doc.line(first).from, to: doc.line(last).to }));

export const foldRuns = (state: EditorState, runs: LineRun[]): StateEffect<Span>[] =>
  spansOf(state, runs).map((span) => foldEffect.of(span));

/** Opens each fold that does not lie within one of the runs, as after an edit that switches a branch on. */
export function unfoldAllBut(state: EditorState, runs: LineRun[]): StateEffect<Span>[] {
  const spans = spansOf(state, runs);
  const effects: StateEffect<Span>[] = [];
  foldedRanges(state).between(0, state.doc.length, (from, to) => {
    if (!spans.some((span) => span.from <= from && to <= span.to)) effects.push(unfoldEffect.of({ from, to }));
  });
  return effects;
}
