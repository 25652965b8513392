import type { VNode } from 'preact';
import { useSession } from './contexts.ts';
import { Button } from './controls.tsx';
import { Empty } from './messages.tsx';

/** For a view that needs a draw, while another kind of call is selected. */
export function NoDraw(): VNode {
  const session = useSession();
  const { tape } = session.capture;
  const buttons = ([-1, 1] as const).map((direction) => {
    const draw = session.nearestPaint(
      direction,
      ({ call }) => tape.functionAt(session.capture.positionOf(call)).category === 'draw',
    );
    return (
      draw && (
        <Button key={direction} primary={direction > 0} onClick={() => session.navigation.follow({ call: draw.call })}>
          {direction > 0 ? 'Go to the next draw' : 'Go to the last draw'}
        </Button>
      )
    );
  });
  return (
    <Empty title="This call is no draw" actions={buttons}>
      {buttons.some(Boolean)
        ? 'Select a draw in the call list.'
        : 'The capture has none. Capture a frame in which the page draws.'}
    </Empty>
  );
}
