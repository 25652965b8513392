import type { VNode } from 'preact';
import { useSession } from './contexts.ts';
import { Notice } from './messages.tsx';
import { Prose } from './prose.tsx';
import { useAnswer } from './use-answer.ts';

interface CaveatsProps {
  /** The experiment ran from here to the end of the frame. */
  call: number;
  /** If it is not the call's. */
  context?: number;
  /** Those that came with the answer. */
  own?: string[];
}

/** All that limits the trust in an experiment's answer. Shown with the answer, so that it never delays that. */
export function Caveats({ call, context, own = [] }: CaveatsProps): VNode {
  const { capture } = useSession();
  const id = context ?? capture.tape.contextAt(capture.positionOf(call));
  const { value = [] } = useAnswer(
    async (service) => [...(await service.lacks()), ...(await service.footing(id, call))],
    [id, call],
  );
  return (
    <div class="caveats" role="note" aria-label="Caveats">
      {[...value, ...own].map((caveat) => (
        <Notice key={caveat} tone="warning">
          <Prose text={caveat} />
        </Notice>
      ))}
    </div>
  );
}
