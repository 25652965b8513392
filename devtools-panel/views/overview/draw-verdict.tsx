import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Caveats } from '../../ui/caveats.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Icon } from '../../ui/icon.tsx';
import { Prose } from '../../ui/prose.tsx';
import { Link } from '../../ui/tokens.tsx';
import { useIdleAnswer } from '../../ui/use-idle-answer.ts';

/** An explanation holds the replay up, so the draws that the user only passes get none. */
const REST_MS = 250;

function Trying(): VNode {
  return (
    <p class="token-note">
      <Icon name="busy" /> Finding out whether it shows…
    </p>
  );
}

function Verdict({ call }: { call: number }): VNode {
  const { problems } = useSession();
  const box = useRef<HTMLDivElement>(null);
  const { value, failure } = useIdleAnswer(box, 'explanation', call, (service) => service.explain(call)) ?? {};
  const details = (
    <Link
      to={{ view: 'problems' }}
      onFollow={() => {
        problems.explained.value = call;
      }}
    >
      {failure ? 'Try again' : value?.fix ? 'See why, and a fix' : 'Stage by stage'}
    </Link>
  );
  return (
    <div ref={box}>
      {value || failure ? (
        <p>
          <Icon name={value?.verdict === 'drawn' ? 'exact' : value ? 'warning' : 'info'} />
          <span>
            {value ? <Prose text={value.message} /> : failure} {details}
          </span>
        </p>
      ) : (
        <Trying />
      )}
      {value && <Caveats call={call} own={value.caveats} />}
    </div>
  );
}

/** What became of a draw. Give it the call as its key. */
export function DrawVerdict({ call }: { call: number }): VNode {
  const [hasRested, setRested] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setRested(true), REST_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <div class="draw-verdict" role="status" aria-label="Verdict">
      {hasRested ? <Verdict call={call} /> : <Trying />}
    </div>
  );
}
