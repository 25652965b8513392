import type { ComponentChildren, VNode } from 'preact';
import type { Moment } from '../model/state-follower.ts';
import { useSession } from './contexts.ts';
import { Empty } from './messages.tsx';

/** Gives a view the state at the selected call. While that is being worked out, the last one stays, dimmed. */
export function AtMoment({ children }: { children(moment: Moment): ComponentChildren }): VNode {
  const { state } = useSession();
  const moment = state.moment.value;
  if (state.failure.value)
    return <Empty title="The state could not be worked out">{state.failure.value} Select an earlier call.</Empty>;
  if (!moment) return <Empty title="Working out the state…" />;
  if (!moment.state) return <Empty title={`Context ${moment.context} does not exist yet`}>Select a later call.</Empty>;
  return (
    <div class="view moment" aria-busy={state.isBehind.value}>
      {children(moment)}
    </div>
  );
}
