import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { Grown } from '../../../control/live.ts';
import { byteSize, grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Recorder } from '../../model/recorder.ts';
import { SourceMaps } from '../../model/source-maps.ts';
import { parseFrame } from '../../model/stack-frames.ts';
import { usePanel } from '../../ui/contexts.ts';
import { Button } from '../../ui/controls.tsx';
import { Frame } from '../stack/stack.tsx';

export function GrowthBar({ recorder }: { recorder: Recorder }): VNode {
  const { live } = recorder.page;
  const mark = live.mark.value;
  const totals = [...live.byRealm.value.values()].flatMap(({ growth }) => growth ?? []);
  const [count, bytes] = (['count', 'bytes'] as const).map((key) => totals.reduce((sum, each) => sum + each[key], 0));
  const grown =
    count === 0
      ? 'Nothing made since the mark is still alive.'
      : `Since the mark: ${plural(count, 'new object')} still alive, with ${byteSize(bytes)}.`;
  const hint = mark?.stacks || count === 0 ? '' : ' To see what makes them, tick Stacks and mark again.';
  return (
    <div class="growth-bar">
      <Button onClick={() => live.setMark({ stacks: recorder.stacks.value })}>
        {mark ? 'Mark again' : 'Mark this moment'}
      </Button>
      {mark && <Button onClick={() => live.setMark()}>Clear</Button>}
      <span role="status" aria-label="What has grown" class={mark ? '' : 'token-note'}>
        {mark ? grown + hint : 'Then use the page, and see what has grown.'}
      </span>
    </div>
  );
}

function CreationStack({ stack, sourceMaps }: { stack: string; sourceMaps: SourceMaps }): VNode {
  const { code } = usePanel().host;
  const frames = useMemo(() => stack.split('\n').map(parseFrame), [stack]);
  const scripts = frames.flatMap(({ place }) => place?.url ?? []);
  useEffect(() => code && sourceMaps.loadMissing(scripts, code.read), [frames]);
  return (
    <div class="stack">
      <ol aria-label="Where it was made">
        {frames.map((frame, n) => (
          <Frame key={n} frame={frame} sourceMaps={sourceMaps} />
        ))}
      </ol>
    </div>
  );
}

function GrownRow({ group, sourceMaps }: { group: Grown; sourceMaps: SourceMaps }): VNode {
  const { kind, label, summary, stack, count, bytes } = group;
  const isOpen = useSignal(false);
  const line = (
    <>
      <span class="size">{bytes > 0 && byteSize(bytes)}</span>
      <span class="size">{grouped(count)} ×</span>
      <span class="line">
        {kind} {label && <b>{printable(`"${label}"`)}</b>} <span class="token-note">{printable(summary)}</span>
      </span>
    </>
  );
  if (!stack) return <li class="grown">{line}</li>;
  const onToggle = ({ currentTarget }: { currentTarget: HTMLDetailsElement }): void => {
    isOpen.value = currentTarget.open;
  };
  return (
    <li>
      <details onToggle={onToggle}>
        <summary class="grown">
          {line}
          <span class="has-stack">stack</span>
        </summary>
        {isOpen.value && <CreationStack stack={stack} sourceMaps={sourceMaps} />}
      </details>
    </li>
  );
}

export function GrowthList({ groups }: { groups: Grown[] }): VNode | null {
  const sourceMaps = useMemo(() => new SourceMaps(), []);
  if (groups.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and so the keyboard has to reach it.
    <ul class="growth-list" aria-label="New objects that are still alive" tabIndex={0}>
      {groups.map((group) => (
        <GrownRow
          key={[group.kind, group.label, group.summary, group.stack].join()}
          group={group}
          sourceMaps={sourceMaps}
        />
      ))}
    </ul>
  );
}
