import type { OpenReplay } from './open-replay.ts';

/** A sentence for each thing that the replay so far could not do as the page's machine did. */
export async function lacks(replay: OpenReplay): Promise<string[]> {
  return (await replay.verifying)?.obstacles.map(({ message }) => message) ?? [];
}
