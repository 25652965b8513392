import type { VNode } from 'preact';
import { progressText } from '../../../core/text/progress.ts';
import type { Session } from '../../model/session.ts';
import { ToolButton } from '../../ui/controls.tsx';

/** It takes the file name's place, so that nothing moves under the pointer when it comes and goes. */
export function NameOrProgress({ session: { name, replay } }: { session: Session }): VNode {
  const progress = replay.slow.shown.value;
  if (!progress) {
    return (
      <span class="file-name" title={name}>
        {name}
      </span>
    );
  }
  const text = progressText(progress, progress.seconds);
  return (
    <span class="question-progress">
      <progress aria-label={progress.doing} key={progress.done === undefined} value={progress.done} />
      <span title={text}>{text}</span>
      <ToolButton label="Cancel" hint="Stop working on this" onClick={() => replay.slow.cancelShown()} />
    </span>
  );
}
