// Recording from load must start before the document's first script, which no extension message can promise. DevTools
// puts the order on the top frame's global object. A frame reads it from a parent of its own origin, or else from the
// session storage where its predecessor left it. A frame that has neither needs the debugger to bring it.
import { type CaptureOrder, LOAD_ORDER_KEY } from '../../control/realm-messages.ts';

const STALE_AFTER_MS = 60_000;
const key = Symbol.for(LOAD_ORDER_KEY);

let hasLeftOrder = false;

/** Another origin's window and blocked storage both throw, and a worker has neither. */
function ifAllowed<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Frames of one origin share their storage, so the order counts those that have yet to take it. */
type StoredOrder = CaptureOrder & { takers: number };

const storedOrder = (): StoredOrder | null => JSON.parse(sessionStorage.getItem(LOAD_ORDER_KEY) ?? 'null');

function store(order: CaptureOrder | null | undefined, takers: number): void {
  if (order && takers > 0) sessionStorage.setItem(LOAD_ORDER_KEY, JSON.stringify({ ...order, takers }));
  else sessionStorage.removeItem(LOAD_ORDER_KEY);
}

function takeStoredOrder(): CaptureOrder | undefined {
  const order = storedOrder();
  const isFresh = order?.after && Date.now() - order.after < STALE_AFTER_MS;
  store(order, isFresh ? order.takers - 1 : 0);
  return isFresh ? order : undefined;
}

/** A sandboxed frame is, and so is one whose third-party storage is blocked. */
export function isBeyondLoadOrders(): boolean {
  return Boolean(globalThis.window) && !ifAllowed(() => window.parent.document) && !ifAllowed(() => sessionStorage);
}

export function takeLoadOrder(): CaptureOrder | undefined {
  const stored = ifAllowed(takeStoredOrder);
  const order = Reflect.get(globalThis, key) ?? ifAllowed(() => Reflect.get(window.parent, key)) ?? stored;
  if (order) Reflect.set(globalThis, key, order);
  return order;
}

/** Frames that load from now on do not record. */
export function withdrawLoadOrder(): void {
  Reflect.deleteProperty(globalThis, key);
}

/** Without an order, takes back the one that was left. */
export function leaveOrderForReload(order: CaptureOrder | undefined): void {
  if (Boolean(order) === hasLeftOrder || !globalThis.window || window.top === window) return;
  hasLeftOrder = Boolean(order);
  ifAllowed(() => {
    const stored = storedOrder();
    store(order, stored && stored.id === order?.id ? stored.takers + 1 : 1);
  });
}
