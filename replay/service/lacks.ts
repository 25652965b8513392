import { Lacks } from '../portability/lacks.ts';
import type { OpenReplay } from './open-replay.ts';

/** A sentence for each thing that the capture needs and this machine lacks. It replays nothing. */
export const lacks = async ({ capture }: OpenReplay): Promise<string[]> =>
  Lacks.of(capture)
    .list()
    .map(({ message }) => message);
