import { FOLLOWER_NAME } from '../naming/following.ts';

/** `callerStack`, the function that keeps it, the general hook and the function's own. */
const OWN_FRAMES = 4;
const PAGE_FRAMES = 16;

/** The page's stack at a hooked call, one frame a line, as the browser words it. */
export function callerStack(): string {
  // Only V8 has these. A page may have set either, and must find them as it left them.
  const settings = Error as { stackTraceLimit?: number; prepareStackTrace?: unknown };
  const { stackTraceLimit, prepareStackTrace } = settings;
  if (stackTraceLimit !== undefined) settings.stackTraceLimit = OWN_FRAMES + PAGE_FRAMES;
  if (prepareStackTrace) settings.prepareStackTrace = undefined;
  const stack = new Error().stack ?? '';
  if (stackTraceLimit !== undefined) settings.stackTraceLimit = stackTraceLimit;
  if (prepareStackTrace) settings.prepareStackTrace = prepareStackTrace;

  const frames = stack.split('\n').filter((line) => line !== 'Error' && line !== '' && !line.includes(FOLLOWER_NAME));
  return frames
    .slice(OWN_FRAMES)
    .map((frame) => frame.trim())
    .join('\n');
}

/** The general hook must call this directly. */
export function keepCreationStack(stacks: WeakMap<object, string>, made: unknown): void {
  if (made) stacks.set(made, callerStack());
}
