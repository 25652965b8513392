import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { Latest } from '../model/latest.ts';
import type { Question } from '../model/replay.ts';
import { useSession } from './contexts.ts';

export interface Answered<Answer> {
  value?: Answer;
  failure?: string;
  /** The value or the failure, if there is one, is still that of earlier inputs. */
  isBehind: boolean;
}

/** Asks the replay's worker, again whenever one of `inputs` changes. The last answer stays until the next has come. */
export function useAnswer<Answer>(question: Question<Answer>, inputs: unknown[]): Answered<Answer> {
  const { replay } = useSession();
  const [latest] = useState(() => new Latest<Question<Answer>, Answer>((asked) => replay.ask(asked)));
  const current = useMemo(() => question, inputs);
  useLayoutEffect(() => void latest.ask(current), [current]);
  const { asked, value, failure } = latest.result.value ?? {};
  return { value, failure, isBehind: asked !== current };
}
