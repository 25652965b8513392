// What a document can see of its workers without a debugger: that it started them, and which canvases it sent them.
import { type Highlight, shortUrl, type UsedWorker } from '../../control/realm-messages.ts';
import { type Native, replaceMethod } from '../tracking/natives.ts';
import { WeakList } from '../tracking/weak-list.ts';

interface Transfer {
  element: WeakRef<HTMLCanvasElement>;
  offscreen: WeakRef<OffscreenCanvas>;
  /** Unknown when it went through a message port. */
  worker?: UsedWorker;
}

const workers = new WeakMap<object, UsedWorker>();
const running = new WeakList<UsedWorker>();
const terminated = new WeakSet<UsedWorker>();
/** By the `OffscreenCanvas`, and by the element, which keeps the record alive. */
const transfers = new WeakMap<object, Transfer>();
const allTransfers = new WeakList<Transfer>();

/** A fault here must not reach the page, and costs no more than a line of the panel's list. */
function quietly<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

const afterwards =
  (see: (self: object, result: unknown, args: unknown[]) => void) =>
  (native: Native): Native =>
    ({
      hook(this: unknown, ...args: unknown[]): unknown {
        const result = native.apply(this, args);
        quietly(() => see(this as object, result, args));
        return result;
      },
    }).hook;

/** A proxy of a constructor keeps its prototype, its name and its subclasses as they were. */
function watchConstructor(name: 'Worker' | 'SharedWorker', kind: UsedWorker['kind']): void {
  const Original = globalThis[name];
  if (!Original) return;
  const value = new Proxy(Original, {
    construct(target, args, newTarget) {
      const worker = Reflect.construct(target, args, newTarget);
      quietly(() => {
        const used = { kind, url: shortUrl(new URL(args[0], document.baseURI).href), hasCanvas: false };
        workers.set(worker, used);
        running.add(used);
      });
      return worker;
    },
  });
  Object.defineProperty(Original.prototype, 'constructor', { value });
  Object.defineProperty(globalThis, name, { value });
}

function noteMessage(self: object, _: unknown, [, options]: unknown[]): void {
  const worker = workers.get(self);
  const list = Array.isArray(options) ? options : (options as StructuredSerializeOptions | undefined)?.transfer;
  if (!worker || !Array.isArray(list)) return;
  for (const item of list) {
    const transfer = transfers.get(item);
    if (transfer) transfer.worker = worker;
    worker.hasCanvas ||= item instanceof OffscreenCanvas;
  }
}

export function watchWorkers(): void {
  replaceMethod(
    HTMLCanvasElement.prototype,
    'transferControlToOffscreen',
    afterwards((element, offscreen) => {
      const transfer = {
        element: new WeakRef(element as HTMLCanvasElement),
        offscreen: new WeakRef(offscreen as OffscreenCanvas),
      };
      transfers.set(element, transfer).set(offscreen as object, transfer);
      allTransfers.add(transfer);
    }),
  );
  replaceMethod(Worker.prototype, 'postMessage', afterwards(noteMessage));
  replaceMethod(
    Worker.prototype,
    'terminate',
    afterwards((self) => terminated.add(workers.get(self) as UsedWorker)),
  );
  watchConstructor('Worker', 'dedicated');
  watchConstructor('SharedWorker', 'shared');
}

export function usedWorkers(): UsedWorker[] {
  // A sandboxed frame may not ask.
  const service = quietly(() => globalThis.document && navigator.serviceWorker?.controller?.scriptURL);
  const started = running.items().filter((worker) => !terminated.has(worker));
  return service ? [...started, { kind: 'service', url: shortUrl(service), hasCanvas: false }] : started;
}

/** An `OffscreenCanvas` that has been sent away has no size. */
const sentAway = (): Transfer[] =>
  allTransfers
    .items()
    .filter(({ offscreen, worker }) => (worker ? !terminated.has(worker) : !offscreen.deref()?.width));

export const countPlaceholders = (): number => sentAway().length;

/** A placeholder takes on the size of what is drawn for it, which tells several apart. */
export function placeholdersFor({
  worker,
  width,
  height,
}: Extract<Highlight, { worker: string }>): HTMLCanvasElement[] {
  return sentAway()
    .filter((transfer) => (transfer.worker ? transfer.worker.url === worker : width !== undefined))
    .flatMap(({ element }) => element.deref() ?? [])
    .filter((element) => width === undefined || (element.width === width && element.height === height));
}

/** The element that shows a context's canvas, if there is one. */
export function elementOf(canvas: object | undefined): HTMLCanvasElement | undefined {
  return canvas && ('isConnected' in canvas ? (canvas as HTMLCanvasElement) : transfers.get(canvas)?.element.deref());
}
