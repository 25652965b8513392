import type { RecorderControl } from '../../core/protocol/recorder-control.ts';
import type { CaptureOrder, RealmReport, RealmRequest } from '../../core/remote/realm-messages.ts';
import { leaveOrderForReload, takeLoadOrder, withdrawLoadOrder } from './load-order.ts';
import { OrderedCapture } from './ordered-capture.ts';

/** This document as the panel and the command see it: a function that brings it in line with a request, and reports. */
export function createRealm(control: RecorderControl): (request: RealmRequest) => RealmReport<Blob> {
  const realm = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const madeAt = Date.now();
  const loadOrder = takeLoadOrder();
  let capture = loadOrder && new OrderedCapture(control, loadOrder);

  const isTooOld = (order: CaptureOrder): boolean => order.after !== undefined && madeAt <= order.after;

  return ({ order, maxObjects }) => {
    leaveOrderForReload(order && isTooOld(order) ? order : undefined);
    const mine = order && !isTooOld(order) && (order.realm ?? realm) === realm ? order : undefined;
    if (capture?.id !== mine?.id) {
      withdrawLoadOrder();
      capture?.drop();
      capture = mine && new OrderedCapture(control, mine);
    }
    capture?.renew();
    if (mine?.finish) capture?.finish();
    return {
      realm,
      contexts: maxObjects === undefined ? undefined : control.inventory(maxObjects),
      capture: capture && { id: capture.id, state: capture.state },
    };
  };
}
