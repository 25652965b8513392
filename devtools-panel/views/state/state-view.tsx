import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { textMatcher } from '../../../analysis/calls/call-search.ts';
import { markSetBy } from '../../../analysis/state/state-tree.ts';
import { textOf } from '../../../analysis/values/tokens.ts';
import type { Row } from '../../../analysis/values/tree.ts';
import type { Moment } from '../../model/state-follower.ts';
import { pruneRows } from '../../model/value-lines.ts';
import { AtMoment } from '../../ui/at-moment.tsx';
import { Checkbox, FilterBox } from '../../ui/controls.tsx';
import { Empty } from '../../ui/messages.tsx';
import { useBlockMembers } from '../../ui/use-block-members.ts';
import { useKept } from '../../ui/use-kept.ts';
import { ValueTree } from '../../ui/value-tree.tsx';

/** The rows with the members that the worker has read in the place of each block's layout. */
function withMembers(rows: Row[], call: number, membersOf: (block: number) => Row[] | undefined): Row[] {
  const filled = (block: Row, n: number): Row => {
    const children = membersOf(n);
    if (children && call >= 0) markSetBy(children, call);
    return { ...block, children: children ?? block.children, folded: false };
  };
  return rows.map((row) => {
    if (row.label === 'Uniform blocks') return { ...row, children: row.children?.map(filled) };
    return row.label === 'Program' ? { ...row, children: withMembers(row.children ?? [], call, membersOf) } : row;
  });
}

function StateTree({ moment, query, changesOnly }: { moment: Moment; query: string; changesOnly: boolean }): VNode {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => box.current?.querySelector('.changed')?.scrollIntoView({ block: 'nearest' }), [moment]);

  const { membersOf, isBehind } = useBlockMembers(moment.state?.program.value, moment.call);
  const all = withMembers(moment.rows, moment.call, membersOf);
  const fits = textMatcher(query);
  const changes = changesOnly ? pruneRows(all, ({ changed }) => changed === true, false) : all;
  const rows = query ? pruneRows(changes, ({ label, value }) => fits(`${label} ${textOf(value)}`), true) : changes;
  if (changes.length === 0)
    return (
      <Empty title="This call changes no state">
        Step to another call, or untick <b>Changes only</b>.
      </Empty>
    );
  if (rows.length === 0) return <Empty title="Nothing fits the filter">Try a part of a name, such as "depth".</Empty>;
  return (
    <div class="view" ref={box} aria-busy={isBehind}>
      <ValueTree label="State" scope={`State ${changesOnly} ${query}`} rows={rows} />
    </div>
  );
}

export function StateView(): VNode {
  const query = useKept('state filter', '');
  const changesOnly = useKept('changes only', false);
  const filter = { query: query.value.trim(), changesOnly: changesOnly.value };
  return (
    <>
      <div class="bar plain">
        <FilterBox
          label="Filter state"
          value={query.value}
          onInput={(text) => {
            query.value = text;
          }}
        />
        <Checkbox label="Changes only" hint="List only what the selected call changed" value={changesOnly} />
      </div>
      <AtMoment>{(moment) => <StateTree moment={moment} {...filter} />}</AtMoment>
    </>
  );
}
