import type { Replay } from '../../model/replay.ts';
import type { IconName } from '../../ui/icon.tsx';

export interface Verdict {
  icon: IconName;
  title: string;
  message: string;
}

const VERDICTS = {
  exact: { icon: 'exact', title: 'Replay is exact' },
  close: { icon: 'exact', title: 'Replay is close' },
  differs: { icon: 'warning', title: 'Replay differs' },
  unverified: { icon: 'info', title: 'Replay is unverified' },
} as const;

export function verdictOf({ verification, failure }: Replay): Verdict {
  if (failure.value) return { icon: 'error', title: 'Replay failed', message: failure.value };
  if (verification.value) {
    const { verdict, close, message } = verification.value;
    return { ...VERDICTS[verdict === 'differs' && close ? 'close' : verdict], message };
  }
  return {
    icon: 'busy',
    title: 'Checking the replay…',
    message: 'The replay is being compared with what the page showed.',
  };
}
