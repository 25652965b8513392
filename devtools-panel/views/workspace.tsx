import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useSession } from '../ui/contexts.ts';
import { Guard } from '../ui/messages.tsx';
import { Split } from '../ui/split.tsx';
import { type Size, useSize } from '../ui/use-size.ts';
import { CallsView } from './calls/calls-view.tsx';
import { DetailsPane } from './details-pane.tsx';
import { ReplayView } from './replay/replay-view.tsx';

/** Three rows when docked at the side, three columns at the bottom, and in a large window the calls beside the rest. */
function arrange({ width, height }: Size, isDetailed: boolean): VNode {
  const calls = (
    <Guard>
      <CallsView />
    </Guard>
  );
  const replay = (
    <Guard>
      <ReplayView />
    </Guard>
  );
  const isTall = width < 760 && height > width * 0.8;
  if (isDetailed) {
    return (
      <Split key="detailed" id="detailed" label="Resize the details" direction={isTall ? 'column' : 'row'} share={0.26}>
        <Split id="beside-details" label="Resize the canvas" direction={isTall ? 'row' : 'column'} share={0.55}>
          {replay}
          {calls}
        </Split>
        <DetailsPane />
      </Split>
    );
  }
  if (isTall) {
    return (
      <Split key="rows" id="replay" label="Resize the canvas" direction="column" share={0.34}>
        {replay}
        <Split id="calls" label="Resize the call list" direction="column" share={0.46}>
          {calls}
          <DetailsPane />
        </Split>
      </Split>
    );
  }
  const isLow = width >= 860 && height < 560;
  return (
    <Split id="calls" label="Resize the call list" direction="row" share={0.37}>
      {calls}
      <Split
        id="replay-and-details"
        label="Resize the canvas"
        direction={isLow ? 'row' : 'column'}
        share={isLow ? 0.42 : 0.52}
      >
        {replay}
        <DetailsPane />
      </Split>
    </Split>
  );
}

export function Workspace(): VNode {
  const box = useRef<HTMLDivElement>(null);
  const size = useSize(box);
  const { isDetailed } = useSession();
  // The new layout has a new button, which takes over the focus from the one that was pressed.
  useLayoutEffect(() => {
    box.current?.querySelector<HTMLElement>('[aria-label="Enlarge this pane"]')?.focus();
  }, [isDetailed.value]);
  return (
    <div class="view" ref={box}>
      {size && arrange(size, isDetailed.value)}
    </div>
  );
}
