import type { Capture } from '../../core/format/capture.ts';

/** A moment at which pixels left the context, or could have. */
export interface Sighting {
  /** On the tape: the replay stands just before it. */
  position: number;
  /** `picture`: the canvas was shown or copied. `readback`: the page called `readPixels`. `end`: the frame ended. */
  kind: 'picture' | 'readback' | 'end';
}

/** A page that picks, or has many small views, can have hundreds in a frame. */
const MOST_OF_A_KIND = 8;

/** Those of a context from a call to the end of its frame, in order. There is at least one. */
export function sightingsAfter(capture: Capture, context: number, call: number): Sighting[] {
  const { tape, manifest, callCount } = capture;
  const nextFrame = manifest.frameEnds[capture.frameOf(Math.max(0, call))] ?? callCount;
  const afterLastCall = capture.positionOf(nextFrame - 1) + 1;
  // The frame's picture is an event after its last call.
  const end = nextFrame < callCount ? capture.positionOf(nextFrame) : tape.length;
  const found: Record<'picture' | 'readback', Sighting[]> = { picture: [], readback: [] };
  for (let position = capture.positionOf(call) + 1; position < end; position++) {
    const { coreName } = tape.functionAt(position);
    const kind = coreName === '@picture' ? 'picture' : coreName === 'readPixels' ? 'readback' : undefined;
    if (kind && tape.contextAt(position) === context) found[kind].push({ position, kind });
  }
  const firstAndLast = (list: Sighting[]): Sighting[] =>
    list.filter((_, n) => n < MOST_OF_A_KIND - 1 || n === list.length - 1);
  const isEndShown = found.picture.some(({ position }) => position >= afterLastCall);
  const frameEnd: Sighting[] = isEndShown ? [] : [{ position: afterLastCall, kind: 'end' }];
  return [...firstAndLast(found.picture), ...firstAndLast(found.readback), ...frameEnd].sort(
    (a, b) => a.position - b.position,
  );
}
