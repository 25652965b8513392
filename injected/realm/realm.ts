import {
  type CaptureOrder,
  type Place,
  type RealmReport,
  type RealmRequest,
  shortUrl,
} from '../../control/realm-messages.ts';
import type { RecorderControl } from '../../control/recorder-control.ts';
import { highlightCanvases } from './highlight.ts';
import { journalSender } from './journal-sender.ts';
import { isBeyondLoadOrders, leaveOrderForReload, takeLoadOrder, withdrawLoadOrder } from './load-order.ts';
import { OrderedCapture, type Wrap } from './ordered-capture.ts';
import { countPlaceholders, elementOf, placeholdersFor, usedWorkers, watchWorkers } from './workers.ts';

/**
 * This document or worker as the panel and the command see it: a function that brings it in line with a request, and
 * reports. `sendPiece` takes the journal of a capture out of it.
 */
export function createRealm<File>(
  control: RecorderControl,
  sendPiece: (text: string) => void,
  wrap: Wrap<File>,
): (request: RealmRequest) => RealmReport<File> {
  const realm = crypto.getRandomValues(new Uint32Array(2)).join('-');
  // A test may have replaced `Date` already.
  const madeAt = new File([], '').lastModified;
  const kind = !globalThis.document ? 'worker' : window.top === window ? 'page' : 'frame';
  const place = (): Place => ({ kind, url: shortUrl(location.href), madeAt });
  const start = (order: CaptureOrder): OrderedCapture<File> =>
    new OrderedCapture(
      control,
      order,
      journalSender(sendPiece, () => ({ order: order.id, realm, place: place() })),
      wrap,
    );
  if (kind !== 'worker') watchWorkers();
  const needsDebuggerAtLoad = isBeyondLoadOrders();
  const loadOrder = takeLoadOrder();
  let capture = loadOrder && start(loadOrder);

  const canvasesOf = (highlight: RealmRequest['highlight']): HTMLCanvasElement[] => {
    if (highlight && 'worker' in highlight) return placeholdersFor(highlight);
    const element = highlight?.realm === realm && elementOf(control.canvasOf(highlight.context));
    return element ? [element] : [];
  };

  const isTooOld = (order: CaptureOrder): boolean => order.after !== undefined && madeAt <= order.after;

  return ({ order, maxObjects, highlight, live, shaders }) => {
    // An older recorder of the page's own has no such methods.
    const watched = control.watch?.(live);
    const edited = control.editShaders?.(shaders);
    highlightCanvases(canvasesOf(highlight));
    leaveOrderForReload(order && isTooOld(order) ? order : undefined);
    const mine = order && !isTooOld(order) && (order.realm ?? realm) === realm ? order : undefined;
    if (capture?.id !== mine?.id) {
      withdrawLoadOrder();
      capture?.drop();
      capture = mine && start(mine);
    }
    capture?.renew();
    if (mine?.finish) capture?.finish(mine.reason);
    return {
      realm,
      place: place(),
      use: control.use(),
      needsDebuggerAtLoad,
      workers: usedWorkers(),
      placeholders: countPlaceholders(),
      contexts: maxObjects === undefined ? undefined : control.inventory(maxObjects),
      live: watched,
      shaders: edited,
      capture: capture && { id: capture.id, state: capture.state, reason: capture.reason },
    };
  };
}
