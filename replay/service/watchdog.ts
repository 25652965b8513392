/** How long a replay may go without a sign of life. One draw can take many seconds in software. */
export const HANG_SECONDS = 60;

export const hangMessage = (seconds: number): string =>
  `The replay was stopped, since it did not answer for ${seconds} s; a shader in the capture may never end.`;

const { setInterval, clearInterval } = globalThis as unknown as {
  setInterval(callback: () => void, milliseconds: number): unknown;
  clearInterval(timer: unknown): void;
};

/**
 * Asks `ping` once a second, and tells for how many seconds in a row it has not answered. They are counted in ticks, so
 * that a sleeping machine is no hang. Gives a function that ends the watch.
 */
export function watchSilence(ping: () => Promise<unknown>, onSilence: (seconds: number) => void): () => void {
  let seconds = 0;
  let isAsking = false;
  const timer = setInterval(() => {
    seconds = isAsking ? seconds + 1 : 0;
    onSilence(seconds);
    if (isAsking) return;
    isAsking = true;
    const answered = (): void => {
      isAsking = false;
    };
    ping().then(answered, answered);
  }, 1000);
  return () => clearInterval(timer);
}
