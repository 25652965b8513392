import { progressText } from '../../core/text/progress.ts';
import type { QuestionProgress } from '../../questions/definition/watching.ts';
import { isPrinting, tell, tellInPlace } from './terminal.ts';

/** How often a log gets a line. */
const INTERVAL_SECONDS = 2;

/** A terminal has one line, which changes. A pipe or a file gets a line now and again. */
export function progressTeller(quietSeconds = 0): (progress: QuestionProgress) => void {
  let nextAt = quietSeconds;
  return (progress) => {
    // It would break into the results, or into the pager that shows them.
    if (progress.seconds < nextAt || isPrinting()) return;
    const text = progressText(progress, progress.seconds);
    if (process.stderr.isTTY && process.env.TERM !== 'dumb') return tellInPlace(text);
    nextAt = progress.seconds + INTERVAL_SECONDS;
    tell(`${text}.`);
  };
}
