import type { PolledFrame } from './frame-poller.ts';
import type { CaptureOrder, CaptureState } from './realm-messages.ts';

export interface Entrant<Key, File> {
  key: Key;
  realm: string;
  state: CaptureState<File>;
  hasContext: boolean;
}

const HAS_DRAWN = 5;

/** How far a realm has come. A failure counts for more than the silence of a document that has no context. */
function rankOf({ state, hasContext }: Entrant<unknown, unknown>): number {
  switch (state.phase) {
    case 'failed':
      return hasContext ? 2 : 0;
    case 'waiting':
      return hasContext ? 3 : 1;
    case 'recording':
      return state.frames > 0 ? HAS_DRAWN : 4;
    default:
      return HAS_DRAWN;
  }
}

/**
 * Every document of a page tries to fill an order. This gives the one that has come furthest, and narrows the order to
 * it once it has drawn a frame. Throws when the document that the order names is gone.
 */
export function followRace<Key, File>(
  order: CaptureOrder,
  frames: PolledFrame<Key, File>[],
): Entrant<Key, File> | undefined {
  const running = frames.filter(({ report }) => order.realm === undefined || report?.realm === order.realm);
  if (order.realm && running.length === 0) throw new Error('The page navigated away before the capture was complete.');
  const entrants = running.flatMap(({ key, report }) =>
    report?.capture?.id === order.id
      ? [{ key, realm: report.realm, state: report.capture.state, hasContext: Boolean(report.contexts?.length) }]
      : [],
  );
  const [leader] = entrants.sort((a, b) => rankOf(b) - rankOf(a));
  if (leader && rankOf(leader) === HAS_DRAWN) order.realm = leader.realm;
  return leader;
}
