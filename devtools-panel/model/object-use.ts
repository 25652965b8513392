import { effectOf } from '../../core/effects/effect-of.ts';
import type { Capture } from '../../core/format/capture.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';

/** Whether a call names an object, changes it, or draws with it or to it. Ask about the calls in order. */
export function objectMatcher(capture: Capture, id: number): (call: number) => boolean {
  const cursor = new StateCursor(capture);
  return (call) => {
    const record = capture.call(call);
    const { reads, writes } = effectOf(record, cursor.seekPosition(capture.positionOf(call)));
    if (reads.some(({ object }) => object === id) || writes.some(({ resource }) => resource.object === id)) return true;
    const link = record.fn.category === 'draw' ? cursor.contexts[record.context]?.program.value?.link : undefined;
    return link?.shaders.some(({ shader }) => shader.id === id) ?? false;
  };
}
