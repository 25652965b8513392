import { findNext, findPrevious, SearchQuery, setSearchQuery } from '@codemirror/search';
import type { EditorView } from '@codemirror/view';
import { useSignal } from '@preact/signals';
import type { RefObject, VNode } from 'preact';
import { grouped } from '../../../core/text/numbers.ts';

export function SourceSearch({ view, text }: { view: RefObject<EditorView | null>; text: string }): VNode {
  const query = useSignal('');
  const count = query.value ? text.toLowerCase().split(query.value.toLowerCase()).length - 1 : 0;
  const find = (step: typeof findNext): void => {
    const editor = view.current;
    editor?.dispatch({ effects: setSearchQuery.of(new SearchQuery({ search: query.value, literal: true })) });
    if (editor && query.value) step(editor);
  };
  return (
    <label class="filter-box" title="Enter finds the next, and Shift+Enter the one before">
      <input
        type="search"
        aria-label="Find in the source"
        placeholder="Find"
        spellcheck={false}
        value={query.value}
        onInput={({ currentTarget }) => {
          query.value = currentTarget.value.trim() && currentTarget.value;
          view.current?.dispatch({ selection: { anchor: view.current.state.selection.main.from } });
          find(findNext);
        }}
        onKeyDown={({ key, shiftKey }) => key === 'Enter' && find(shiftKey ? findPrevious : findNext)}
      />
      <span class="token-note" role="status" aria-label="Matches">
        {query.value && grouped(count)}
      </span>
    </label>
  );
}
