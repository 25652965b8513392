import type { ComponentChildren } from 'preact';
import { drawnText } from '../../analysis/subjects/subjects.ts';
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
  const text = drawnText(useSession().capture, call);
  return text ? (
    <span title={text}>
      {lead}
      {text}
    </span>
  ) : (
    otherwise
  );
}
