import type { VNode } from 'preact';
import { objectTitle } from '../../../analysis/images/draw-images.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { CALL_KINDS, type CallFilter } from '../../model/call-list.ts';
import { preference } from '../../model/preference.ts';
import { useSession } from '../../ui/contexts.ts';
import { Button, FilterBox, Select, Toggle, ToolButton } from '../../ui/controls.tsx';
import { Empty } from '../../ui/messages.tsx';
import { VirtualTree } from '../../ui/virtual-tree.tsx';
import { callTreeRows, renderCallRow } from './call-rows.tsx';
import { FrameStrip } from './frame-strip.tsx';
import { UndrawnList } from './undrawn-list.tsx';

const KIND_OPTIONS = Object.entries(CALL_KINDS).map(
  ([kind, { title }]) => [kind as CallFilter['kind'], title] as const,
);

const showsStrip = preference<boolean>('frame-strip', true);

function ObjectFilter(): VNode | null {
  const { calls, capture } = useSession();
  const filter = calls.filter.value;
  if (filter.object === undefined) return null;
  return (
    <div class="bar plain">
      <span class="subject">Calls that use {objectTitle(capture, filter.object)}</span>
      <ToolButton
        label="Stop filtering by this object"
        icon="close"
        iconOnly
        onClick={() => calls.setFilter({ ...filter, object: undefined })}
      />
    </div>
  );
}

function CallsBar(): VNode {
  const { calls, capture } = useSession();
  const [filter, matches, searched] = [calls.filter.value, calls.matches.value, calls.searched.value];
  const isFolded = calls.hasFolds.value;
  const count = matches
    ? `${grouped(matches.count)} of ${grouped(capture.callCount)}`
    : plural(capture.callCount, 'call');
  return (
    <div class="bar">
      <FilterBox label="Filter calls" value={filter.text} onInput={(text) => calls.setFilter({ ...filter, text })} />
      <Select
        label="Kind of call"
        value={filter.kind}
        options={KIND_OPTIONS}
        onChange={(kind) => calls.setFilter({ ...filter, kind })}
      />
      <span
        class={matches || searched !== undefined ? 'figure' : 'figure unfiltered'}
        role="status"
        aria-label="Calls listed"
        aria-busy={searched !== undefined}
      >
        {searched === undefined ? count : `Searching ${Math.round(searched * 100)}%`}
      </span>
      <Toggle label="Show thumbnails" icon="strip" iconOnly value={showsStrip} />
      <ToolButton
        label={isFolded ? 'Expand all' : 'Collapse all'}
        icon={isFolded ? 'expand' : 'collapse'}
        iconOnly
        onClick={() => calls.toggleAll()}
      />
    </div>
  );
}

function CallTree(): VNode {
  const session = useSession();
  const { calls, capture, navigation } = session;
  const tree = callTreeRows(session);
  if (capture.callCount === 0) {
    return (
      <Empty title="No calls">
        The page made no WebGL call while it was recorded. Capture again while it draws, or from reload.
      </Empty>
    );
  }
  if (tree.count === 0) {
    return (
      <Empty
        title="No call fits the filter"
        actions={<Button onClick={() => calls.setFilter({})}>Clear the filter</Button>}
      />
    );
  }
  return (
    <VirtualTree
      label="Calls"
      tree={tree}
      revealKey={[
        navigation.call.value,
        calls.pickedSection.value,
        calls.matches.value?.count,
        calls.reveals.value,
      ].join()}
      renderRow={(row) => renderCallRow(session, row, row === tree.active)}
    />
  );
}

export function CallsView(): VNode {
  const { capture, paints } = useSession();
  return (
    <section class="view calls" aria-label="Call list" style={{ '--digits': String(capture.callCount).length }}>
      <CallsBar />
      {showsStrip.value && paints.length > 1 && <FrameStrip />}
      <ObjectFilter />
      <CallTree />
      <UndrawnList />
    </section>
  );
}
