import type { VNode } from 'preact';
import { useSession } from '../../ui/contexts.ts';
import { ToolButton } from '../../ui/controls.tsx';
import { RowButton } from '../../ui/value-editor.tsx';

/** For the Call view. */
export function CallSwitch({ call }: { call: number }): VNode {
  const { edits } = useSession();
  return (
    <ToolButton
      label="Switch off"
      hint="Replay without this call (X)"
      icon="power"
      pressed={edits.marks.value.get(call) === 'off'}
      onClick={() => edits.toggleCall(call)}
    />
  );
}

/** For a row of the call list: its mark, and its switch. */
export function CallMark({ call, tabbable }: { call: number; tabbable: boolean }): VNode {
  const { edits } = useSession();
  const mark = edits.marks.value.get(call);
  return (
    <>
      {mark && <span class={`tag edit-mark ${mark}`}>{mark}</span>}
      <RowButton
        label={`Switch this call ${mark === 'off' ? 'on' : 'off'}`}
        icon="power"
        tabbable={tabbable}
        onClick={() => edits.toggleCall(call)}
      />
    </>
  );
}
