// The browser's own timers, taken before a page or a test can replace them with fakes.

const realm = globalThis as typeof globalThis & {
  scheduler?: { postTask(callback: () => void, options: { priority: string }): Promise<void> };
};
const postTask = realm.scheduler?.postTask.bind(realm.scheduler);
export const microtask: (callback: () => void) => void = realm.queueMicrotask.bind(realm);
const Channel = realm.MessageChannel;

export const now: () => number = performance.now.bind(performance);
export const afterDelay: (callback: () => void, milliseconds: number) => unknown = realm.setTimeout.bind(realm);
export const beforeNextRendering: ((callback: () => void) => unknown) | undefined =
  realm.requestAnimationFrame?.bind(realm);

/** Runs in an ordinary task of its own. Unlike a timer, it is not slowed in a hidden tab. */
export function inNewTask(callback: () => void): void {
  const { port1, port2 } = new Channel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(null);
}

/** Runs when the current task has ended, ahead of the page's other tasks where the browser allows. */
export function afterTask(callback: () => void): void {
  if (postTask) postTask(callback, { priority: 'user-blocking' });
  else inNewTask(callback);
}

/** An `await` takes a few turns of the microtask queue, and a chain of async functions a few for each. */
const QUIET_TURNS = 32;

/** Runs within the current task, once the page's code and its promise chains have stopped changing `progress`. */
export function whenQuiet(progress: () => number, callback: () => void): void {
  let seen = progress();
  let quiet = 0;
  const turn = (): void => {
    const now = progress();
    quiet = now === seen ? quiet + 1 : 0;
    seen = now;
    if (quiet < QUIET_TURNS) microtask(turn);
    else callback();
  };
  microtask(turn);
}

/** A value that stays the same throughout a task, and differs in each rendering of the page. */
export const renderingStamp = (): unknown => realm.document?.timeline?.currentTime;
