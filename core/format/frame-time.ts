/** One frame's times in the page, in milliseconds. docs/format.md says what each covers. */
export type FrameTime = [
  sinceLast: number | null,
  busy: number | null,
  script: number,
  inCalls: number,
  waitingForGpu: number,
];

/** A manifest with more lists than this could pass what a reader accepts. */
export const MOST_TIMED_FRAMES = 1_000_000;
