import type { VNode } from 'preact';
import { sectionsAround } from '../../../analysis/calls/outline.ts';
import { SNAPSHOT } from '../../../core/format/capture.ts';
import { printable } from '../../../core/text/printable.ts';
import { callTree } from '../../model/call-tree.ts';
import { useSession } from '../../ui/contexts.ts';
import { Empty, Notice } from '../../ui/messages.tsx';
import { ValueTree } from '../../ui/value-tree.tsx';
import { CallSwitch } from '../edits/call-switch.tsx';
import { Stack } from '../stack/stack.tsx';

const ERROR_MEANINGS: Record<string, string | undefined> = {
  INVALID_ENUM: 'One of its enums is not allowed here, or needs an extension that is not enabled.',
  INVALID_VALUE: 'One of its numbers is out of range.',
  INVALID_OPERATION: 'It is not allowed in this state, so check what is bound.',
  INVALID_FRAMEBUFFER_OPERATION: 'The bound framebuffer is not complete, so check its attachments.',
  OUT_OF_MEMORY: 'There was not enough memory for it.',
};

/** Says so if GL refused a call. */
export function Refusal({ call }: { call: number }): VNode | null {
  const error = useSession().replay.errors.value.get(call);
  if (!error) return null;
  return (
    <Notice tone="error">
      GL refused this call with <b>{error}</b>. {ERROR_MEANINGS[error]}
    </Notice>
  );
}

export function CallView(): VNode {
  const { capture, calls, navigation } = useSession();
  const index = navigation.call.value;
  if (index === SNAPSHOT) return <Empty title="The start of the capture">Select a call to see its arguments.</Empty>;
  const { fn, context } = capture.call(index);
  const rows = callTree(capture, index);
  const path = sectionsAround(calls.outline, index).map((section) => calls.outline.sections[section].name);
  return (
    <>
      <div class="bar plain">
        <h2 class="subject">
          {printable(fn.name)}{' '}
          <span class="token-note">
            call {index} · context {context} · {path.join(' › ')}
          </span>
        </h2>
        <CallSwitch call={index} />
      </div>
      <Refusal call={index} />
      {rows.length > 0 ? <ValueTree label="Arguments" rows={rows} /> : <Empty title="No arguments" />}
      <Stack
        call={index}
        title="Stack"
        missing={
          <p class="footnote">
            To see where a call came from, capture with <b>Stacks</b>.
          </p>
        }
      />
    </>
  );
}
