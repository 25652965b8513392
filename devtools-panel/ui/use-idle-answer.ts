import type { RefObject } from 'preact';
import { useEffect } from 'preact/hooks';
import type { IdleAnswer } from '../model/idle-questions.ts';
import type { Question } from '../model/replay.ts';
import { useSession } from './contexts.ts';

/** Asks about a call while `element` is in view and the replay has nothing else to do. `subject` names the question. */
export function useIdleAnswer<Answer>(
  element: RefObject<Element | null>,
  subject: unknown,
  call: number,
  question: Question<Answer>,
): IdleAnswer<Answer> {
  const { idleQuestions } = useSession();
  const key = JSON.stringify([subject, call]);
  const answer = idleQuestions.answerTo(key);
  useEffect(() => {
    let withdraw: (() => void) | undefined;
    const observer = new IntersectionObserver((entries) => {
      withdraw?.();
      withdraw = entries.at(-1)?.isIntersecting ? idleQuestions.want(key, call, question) : undefined;
    });
    if (element.current) observer.observe(element.current);
    return () => {
      observer.disconnect();
      withdraw?.();
    };
  }, [answer]);
  return answer.value as IdleAnswer<Answer>;
}
