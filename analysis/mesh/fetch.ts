import type { AttributeSlot } from '../draws/draw-setup.ts';
import { byteSizeOf, vertexReader, viewOf } from '../draws/vertex-format.ts';
import { offsetOf, type Rows } from './addressing.ts';
import type { Invocations } from './invocations.ts';

/** Writes the four components that an input gets from the bytes at `at`. False when the bytes are not there. */
export type Fetcher = (at: number, out: { [n: number]: number }, outAt: number) => boolean;

/** `bytes` is all of the slot's buffer. */
export function fetcherOf({ enabled, pointer, constant }: AttributeSlot, bytes: Uint8Array): Fetcher {
  if (!enabled.value) {
    return (_at, out, outAt) => {
      for (let n = 0; n < 4; n++) out[outAt + n] = constant.value.values[n];
      return true;
    };
  }
  if (!pointer.buffer || byteSizeOf(pointer) === 0) return () => false;
  const [read, view, last] = [vertexReader(pointer), viewOf(bytes), bytes.length - byteSizeOf(pointer)];
  return (at, out, outAt) => {
    if (at < pointer.offset || at > last) return false;
    read(view, at, out, outAt);
    return true;
  };
}

/** Calls `visit` with where in its buffer each invocation reads one input. */
export function forEachOffset(
  { ask, draw, spans }: Rows,
  { vertices, starts }: Invocations,
  slot: AttributeSlot,
  visit: (at: number, invocation: number) => void,
): void {
  for (const [n, { subDraw }] of spans.entries()) {
    for (let invocation = starts[n]; invocation < starts[n + 1]; invocation++) {
      visit(offsetOf(slot, vertices[invocation], ask.instance ?? 0, draw.subDraws[subDraw]), invocation);
    }
  }
}
