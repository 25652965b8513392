import type { Explanation } from '../../analysis/explain/explanation.ts';
import { Lacks } from '../portability/lacks.ts';
import type { Verification } from '../verify/verification.ts';
import type { OpenReplay } from './open-replay.ts';

/** A sentence for each thing that the capture needs and this machine lacks. It replays nothing. */
export const lacks = async ({ capture }: OpenReplay): Promise<string[]> =>
  Lacks.of(capture)
    .list()
    .map(({ message }) => message);

/** For a draw that GL refused here. Undefined if that is among the page's own errors. */
export function refusalByMachine(refusal: Explanation, { errors, obstacles }: Verification): Explanation | undefined {
  const earlier = obstacles.filter(({ call }) => call <= refusal.call).map(({ message }) => message);
  if (earlier.length === 0 || errors.some(({ call }) => call === refusal.call)) return undefined;
  return {
    ...refusal,
    message: ["This machine can't make the draw, through no fault of the page's.", ...earlier].join(' '),
  };
}
