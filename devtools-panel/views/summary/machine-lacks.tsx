import type { VNode } from 'preact';
import { printable } from '../../../core/text/printable.ts';
import { useSession } from '../../ui/contexts.ts';
import { Notice } from '../../ui/messages.tsx';
import { CallLink } from '../../ui/tokens.tsx';

/** What this machine can't do as the page's did. */
export function MachineLacks(): VNode {
  const { replay } = useSession();
  return (
    <>
      {replay.verification.value?.obstacles.map(({ message, call }) => (
        <Notice key={message} tone="warning">
          {printable(message)} That is no fault of the page's. <CallLink call={call} />
        </Notice>
      ))}
    </>
  );
}
