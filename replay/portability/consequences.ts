import { effectOf } from '../../core/effects/effect-of.ts';
import { type Resource, ResourceMap } from '../../core/effects/resources.ts';
import type { Capture } from '../../core/format/capture.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { type Lack, Lacks } from './lacks.ts';

/** Wrong contents, or a setting that was left out, give a wrong picture and no error. */
const canCauseErrors = ({ kind }: Resource): boolean => kind !== 'texels' && kind !== 'bytes' && kind !== 'setting';

/**
 * Of the calls that GL refused in a replay, those that it may have refused only because of what this machine lacks: a
 * texture that is too large has no image, so its mipmaps are refused, and then each draw to it.
 */
export function refusalsByLacks(capture: Capture, refused: number[]): Map<number, Lack> {
  const lacks = Lacks.of(capture);
  const found = new Map<number, Lack>();
  if (refused.length === 0 || lacks.list().every(({ isApproximate }) => isApproximate)) return found;
  const cursor = new StateCursor(capture);
  const objects = new Map<number, Lack>();
  const ofContexts = capture.manifest.contexts.map(() => new ResourceMap<Lack>());
  const positions = new Set([...lacks.byPosition.keys(), ...refused.map((call) => capture.positionOf(call))]);
  for (const position of [...positions].sort((a, b) => a - b)) {
    const record = capture.tape.recordAt(position);
    const { reads, writes } = effectOf(record, cursor.seekPosition(position));
    const [written, ofContext] = [writes.map(({ resource }) => resource), ofContexts[record.context]];
    const lackOf = (resource: Resource): Lack | undefined =>
      resource.object ? objects.get(resource.object) : ofContext.get(resource);
    const lack = lacks.byPosition.get(position) ?? [...reads, ...written].map(lackOf).find(Boolean);
    if (!lack) continue;
    if (position >= capture.tape.snapshotLength) found.set(capture.callAt(position), lack);
    for (const resource of written.filter(canCauseErrors)) {
      if (resource.object) objects.set(resource.object, lack);
      else ofContext.set(resource, lack);
    }
  }
  return found;
}
