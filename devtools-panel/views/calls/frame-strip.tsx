import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { destinationOf, lastPaintOf } from '../../../analysis/calls/passes.ts';
import type { Paint } from '../../../analysis/images/paint-targets.ts';
import { subjectOf } from '../../../analysis/subjects/subjects.ts';
import { firstIndex } from '../../../core/collections/first-index.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Session } from '../../model/session.ts';
import { useSession } from '../../ui/contexts.ts';
import { PictureStrip, type StripPicture } from '../../ui/picture-strip.tsx';

/** One picture of the strip. It stands for the calls up to `last`. */
interface Stop {
  paint: Paint;
  last: number;
  /** Safe to print. */
  name?: string;
}

/** A frame's passes; or, where it has only one, its draws and clears. */
function stopsOf({ passes, capture }: Session, frame: number): Stop[] {
  const own = passes.filter((pass) => pass.frame === frame);
  const nameOf = ({ call }: Paint): string => printable(subjectOf(capture, call)?.object ?? '');
  if (own.length === 1) return own[0].paints.map((paint) => ({ paint, last: paint.call, name: nameOf(paint) }));
  return own.map((pass) => ({ paint: lastPaintOf(pass), last: pass.last, name: pass.name }));
}

function Strip({ stops }: { stops: Stop[] }): VNode {
  const session = useSession();
  const { capture, navigation } = session;
  const current = firstIndex(stops.length, (n) => stops[n].last >= navigation.call.value);
  const pictureAt = (n: number): StripPicture => {
    const { paint, name } = stops[n];
    // The steps of an effect differ only after its name, as in "UnrealBloomPass.h0".
    const label = name?.replace(/^[A-Z]\w+\.(?=[a-z])/, '') || printable(capture.ref(paint.framebuffer)?.label ?? '');
    return {
      image: paint.target,
      call: paint.call,
      title: `${name ? `${name}: call` : 'Call'} ${paint.call}, to ${destinationOf(capture, paint)}`,
      label: label || `${paint.call}${paint.framebuffer ? ' FBO' : ''}`,
    };
  };
  return (
    <PictureStrip
      label="The frame at a glance"
      count={stops.length}
      current={Math.min(stops.length - 1, current)}
      pictureAt={pictureAt}
      onVisit={(n) => session.visit(stops[n].paint.call)}
    />
  );
}

/** Its height is the same in every frame, so that the list under it stays put. */
export function FrameStrip(): VNode {
  const session = useSession();
  const frame = session.capture.frameOf(Math.max(0, session.navigation.call.value));
  const stops = useMemo(() => stopsOf(session, frame), [frame]);
  return stops.length > 0 ? <Strip stops={stops} /> : <p class="frame-strip blank">Nothing is drawn in this frame.</p>;
}
