import type { ComponentChildren } from 'preact';
import { subjectText } from '../../analysis/subjects/subject.ts';
import { subjectOf } from '../../analysis/subjects/subjects.ts';
import { useSession } from './contexts.ts';

interface DrawNameProps {
  call: number;
  /** Stands before a name. */
  lead?: string;
  /** Stands in place of one. */
  otherwise?: ComponentChildren;
}

/** What a draw is of, where the engine has said so. */
export function DrawName({ call, lead, otherwise }: DrawNameProps): ComponentChildren {
  const subject = subjectOf(useSession().capture, call);
  const text = subject && subjectText(subject);
  return text ? (
    <span title={text}>
      {lead}
      {text}
    </span>
  ) : (
    otherwise
  );
}
