import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { SNAPSHOT } from '../../../core/format/capture.ts';
import { useSession } from '../../ui/contexts.ts';
import { NumberBox, ToolButton } from '../../ui/controls.tsx';

const COLUMNS = 400;

/** Where the draws and the errors are along the slider. */
function Marks(): VNode {
  const { capture, paints, replay } = useSession();
  const errors = replay.errors.value;
  const paths = useMemo(() => {
    const path = (calls: number[]): string => {
      const columns = new Set(calls.map((call) => Math.round(((call + 1) / capture.callCount) * COLUMNS)));
      return [...columns].map((column) => `M${column} 0v1`).join('');
    };
    const callsTo = (canvas: boolean): number[] =>
      paints.filter(({ framebuffer }) => (framebuffer === 0) === canvas).map(({ call }) => call);
    return { offscreen: path(callsTo(false)), canvas: path(callsTo(true)), error: path([...errors.keys()]) };
  }, [errors]);
  return (
    <svg class="marks" viewBox={`0 0 ${COLUMNS} 1`} preserveAspectRatio="none" aria-hidden="true">
      {Object.entries(paths).map(([kind, path]) => (
        <path key={kind} class={`mark-${kind}`} d={path} />
      ))}
    </svg>
  );
}

export function Scrubber(): VNode {
  const session = useSession();
  const call = session.navigation.call.value;
  const last = session.capture.callCount - 1;
  return (
    <div class="bar scrubber">
      <ToolButton
        label="Previous draw"
        hint="Previous draw or clear ( [ )"
        icon="previousDraw"
        iconOnly
        disabled={!session.nearestPaint(-1)}
        onClick={() => session.stepDraw(-1)}
      />
      <ToolButton
        label="Previous call"
        hint="Previous call ( , )"
        icon="previous"
        iconOnly
        disabled={call === SNAPSHOT}
        onClick={() => session.stepCall(-1)}
      />
      <ToolButton
        label="Next call"
        hint="Next call ( . )"
        icon="next"
        iconOnly
        disabled={call === last}
        onClick={() => session.stepCall(1)}
      />
      <ToolButton
        label="Next draw"
        hint="Next draw or clear ( ] )"
        icon="nextDraw"
        iconOnly
        disabled={!session.nearestPaint(1)}
        onClick={() => session.stepDraw(1)}
      />
      <div class="track">
        <Marks />
        <input
          type="range"
          aria-label="Call"
          aria-valuetext={call === SNAPSHOT ? 'The start of the capture' : `Call ${call}`}
          min={SNAPSHOT}
          max={last}
          value={call}
          onInput={({ currentTarget }) => session.stepTo(currentTarget.valueAsNumber)}
        />
      </div>
      <NumberBox
        label="Go to call"
        value={call}
        min={SNAPSHOT}
        max={last}
        digits={String(last).length}
        onChange={(to) => session.stepTo(to)}
      />
    </div>
  );
}
