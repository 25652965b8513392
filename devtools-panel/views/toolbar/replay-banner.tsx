import type { VNode } from 'preact';
import { usePanel } from '../../ui/contexts.ts';
import { ToolButton } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';

const NOTICEABLE_SECONDS = 8;

/** The way out of a replay that hangs or has failed. */
export function ReplayBanner(): VNode | null {
  const panel = usePanel();
  const replay = panel.shownSession.value?.replay;
  if (replay?.failure.value) {
    return (
      <div class="banner error">
        <Icon name="error" />
        <span role="alert">{replay.failure.value} The calls and the state can still be read.</span>
        <ToolButton label="Replay again" onClick={() => panel.reopen()} />
      </div>
    );
  }
  if (!replay || replay.silence.value < NOTICEABLE_SECONDS) return null;
  return (
    <div class="banner">
      <Icon name="busy" />
      <span>The replay has been busy with one step for {replay.silence.value} s.</span>
      <ToolButton label="Stop the replay" onClick={() => replay.stop('You stopped the replay.')} />
    </div>
  );
}
