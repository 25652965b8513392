import { useSignal } from '@preact/signals';
import { Fragment, type VNode } from 'preact';
import { useId, useLayoutEffect } from 'preact/hooks';
import type { Token } from '../../analysis/values/tokens.ts';
import { type Row, setAtText } from '../../analysis/values/tree.ts';
import { type ValueLine, valueLines } from '../model/value-lines.ts';
import { useSession } from './contexts.ts';
import { CallLink, Link, Tokens } from './tokens.tsx';
import { onTreeKey, TreeRow, type TreeRows } from './tree.tsx';
import { ValueEditor } from './value-editor.tsx';

const PAGE_ROWS = 10;

/** A shader's source is one tall row, and the keys scroll through it before they leave it. */
function scrollsWithinRow({ key, currentTarget }: KeyboardEvent): boolean {
  const tree = currentTarget as HTMLElement;
  const source = tree.querySelector('[aria-selected=true] .source')?.getBoundingClientRect();
  const { top, bottom } = tree.getBoundingClientRect();
  if (!source) return false;
  return key.endsWith('Down') ? source.bottom > bottom : key.endsWith('Up') && source.top < top;
}

function Source({ text }: { text: string }): VNode {
  return (
    <pre class="source">
      {text.split(/\r?\n/).map((line, n) => (
        <span key={n}>{`${line}\n`}</span>
      ))}
    </pre>
  );
}

/** A line breaks after a comma, and so keeps "4 × FLOAT" or "stride 12" together. */
function Phrases({ tokens, tabbable }: { tokens: Token[]; tabbable: boolean }): VNode {
  const phrases: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === 'plain' && token.text === ', ') phrases.push([]);
    else phrases[phrases.length - 1].push(token);
  }
  if (phrases.length === 1) return <Tokens tokens={tokens} tabbable={tabbable} />;
  return (
    <>
      {phrases.map((phrase, n) => (
        <Fragment key={n}>
          {n > 0 && ' '}
          <span class="phrase">
            <Tokens tokens={phrase} tabbable={tabbable} />
            {n < phrases.length - 1 && ','}
          </span>
        </Fragment>
      ))}
    </>
  );
}

function Line({ line: { row, expanded, marked }, isActive }: { line: ValueLine; isActive: boolean }): VNode {
  const { label, value, setAt, text } = row;
  const isAboutCall = setAt !== undefined && value.length === 0;
  // A matrix reads better by its columns than wrapped.
  const isMatrix = row.summarized && value[0]?.text === '[';
  return (
    <>
      <div class={isMatrix && !isActive ? 'entry clipped' : 'entry'}>
        {label && (
          <span class={row.children && (value.length === 0 || !row.summarized) ? 'label heading' : 'label'}>
            {label.split(/(?=\.)/).map((part, n) => [n > 0 && <wbr key={n} />, part])}
          </span>
        )}{' '}
        <span
          class="value"
          title={setAt !== undefined && setAt < 0 ? `Set by no recorded call: ${setAtText(setAt)}` : undefined}
        >
          {isAboutCall ? <CallLink call={setAt} tabbable={isActive} /> : <Phrases tokens={value} tabbable={isActive} />}
        </span>
        {row.editable && <ValueEditor row={row} target={row.editable} tabbable={isActive} />}
        {marked && <span class="visually-hidden"> (changed)</span>}
        {expanded && text && <Source text={text} />}
      </div>
      {!isAboutCall && setAt !== undefined && setAt >= 0 && (
        <span class="origin">
          <Link to={{ call: setAt }} hint="Go to the call that set this" tabbable={isActive}>
            {setAtText(setAt)}
          </Link>
        </span>
      )}
    </>
  );
}

interface ValueTreeProps {
  label: string;
  rows: Row[];
  /** Trees of one scope share what the user has folded. It is the label unless given. */
  scope?: string;
}

/** Shows the rows of any query in `core/views`, with their links and what has changed. */
export function ValueTree({ label, rows, scope = label }: ValueTreeProps): VNode {
  const id = useId();
  const { folds } = useSession();
  const activePath = useSignal('');
  const lines = valueLines(rows, folds.value, scope);
  const tree: TreeRows = {
    count: lines.length,
    active: lines.findIndex(({ path }) => path === activePath.value),
    itemAt: (row) => lines[row],
    select(row) {
      activePath.value = lines[row].path;
    },
    setExpanded(row, expanded) {
      folds.value = new Map(folds.value).set(lines[row].path, expanded);
    },
  };
  useLayoutEffect(() => {
    document.getElementById(`${id}-${tree.active}`)?.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }, [activePath.value]);

  return (
    <div
      role="tree"
      class="tree values"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={tree.active >= 0 ? `${id}-${tree.active}` : undefined}
      onKeyDown={(event) => scrollsWithinRow(event) || onTreeKey(event, tree, PAGE_ROWS)}
    >
      {lines.map((line, row) => (
        <TreeRow key={line.path} id={`${id}-${row}`} tree={tree} row={row} class={line.marked ? 'changed' : ''}>
          <Line line={line} isActive={row === tree.active} />
        </TreeRow>
      ))}
    </div>
  );
}
