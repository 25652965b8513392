import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { FrameFacts } from '../../../analysis/frames/frame-facts.ts';
import { msText, remarksOn } from '../../../analysis/frames/remarks.ts';
import { shownImageOf } from '../../../analysis/images/paint-targets.ts';
import { byteSize, grouped, plural } from '../../../core/text/numbers.ts';
import { clamp } from '../../model/work.ts';
import { Bars } from '../../ui/bars.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Select, ToolButton } from '../../ui/controls.tsx';
import { Empty, Notice } from '../../ui/messages.tsx';
import { onRowKey, PictureStrip, type StripPicture } from '../../ui/picture-strip.tsx';
import { Prose } from '../../ui/prose.tsx';
import { Link } from '../../ui/tokens.tsx';
import { useKept } from '../../ui/use-kept.ts';

const MEASURES = {
  ms: { title: 'Frame time', text: msText },
  draws: { title: 'Draws', text: grouped },
  triangles: { title: 'Triangles', text: grouped },
  uploadedBytes: { title: 'Uploads', text: byteSize },
  memoryBytes: { title: 'Memory', text: byteSize },
};
type Measure = keyof typeof MEASURES;

interface FramesProps {
  frames: FrameFacts[];
  current: number;
  visit(frame: number): void;
}

function Plot({ frames, current, visit, measure }: FramesProps & { measure: Measure }): VNode {
  const { timeline } = useSession();
  const values = useMemo(() => frames.map((frame) => frame[measure]), [frames, measure]);
  const top = values.reduce<number>((most, value) => Math.max(most, value ?? 0), 0);
  const { title, text } = MEASURES[measure];
  const point = ({ currentTarget, clientX, buttons }: PointerEvent): void => {
    const { left, width } = (currentTarget as HTMLElement).getBoundingClientRect();
    if (buttons === 1) visit(clamp(Math.floor(((clientX - left) / width) * frames.length), 0, frames.length - 1));
  };
  const placeOf = (frame: number): { left: string } => ({ left: `${(100 * (frame + 0.5)) / frames.length}%` });
  return (
    <div
      class="timeline-plot"
      role="slider"
      tabIndex={0}
      aria-label={`${title} by frame`}
      aria-valuemin={0}
      aria-valuemax={frames.length - 1}
      aria-valuenow={current}
      onPointerDown={point}
      onPointerMove={point}
      onKeyDown={(event) => onRowKey(event, current, frames.length, visit)}
    >
      <span class="cursor" style={{ ...placeOf(current), width: `${100 / frames.length}%` }} />
      <Bars values={values} top={top} marked={timeline.slow.value} />
      {[...timeline.odd.value].slice(0, 200).map((frame) => (
        <span key={frame} class="odd-mark" style={placeOf(frame)} />
      ))}
      <span class="scale">{text(top)}</span>
    </div>
  );
}

function FrameAccount({ frames, current }: Omit<FramesProps, 'visit'>): VNode {
  const { capture, timeline } = useSession();
  const { ms, scriptMs, draws, triangles, uploadedBytes, memoryBytes, pictures } = frames[current];
  const remarks = useMemo(() => remarksOn(capture, frames, current), [frames, current]);
  const isOdd = timeline.odd.value.has(current);
  const figures = [
    ms !== undefined && msText(ms),
    scriptMs !== undefined && `${msText(scriptMs)} of calls`,
    plural(draws, 'draw'),
    plural(triangles, 'triangle'),
    `${byteSize(uploadedBytes)} uploaded`,
    `${byteSize(memoryBytes)} of memory`,
    !pictures && 'picture not checked',
  ];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and so the keyboard has to reach it.
    <section class="frame-account" aria-label="The selected frame" tabIndex={0}>
      <h2>
        Frame {current}
        {timeline.slow.value.has(current) && <span class="tag slow">slow</span>}
        {isOdd && <span class="tag error">odd picture</span>}
      </h2>
      <ul>
        {isOdd && <li>Its picture differs from both of its neighbours'.</li>}
        {remarks.map(({ message, call }) => (
          <li key={message}>
            <Prose text={message} /> {call !== undefined && <Link to={{ call, view: 'overview' }}>call {call}</Link>}
          </li>
        ))}
        {remarks.length === 0 && <li class="token-note">Its calls are much like its neighbours'.</li>}
      </ul>
      <p class="token-note">{figures.filter(Boolean).join(' · ')}</p>
    </section>
  );
}

function Frames({ frames }: { frames: FrameFacts[] }): VNode {
  const session = useSession();
  const { capture, timeline, navigation } = session;
  const hasTimes = frames.some(({ ms }) => ms !== undefined);
  const measure = useKept<Measure>('timeline measure', hasTimes ? 'ms' : 'draws');
  const current = capture.frameOf(Math.max(0, navigation.call.value));
  const [slow, odd, compared] = [timeline.slow.value, timeline.odd.value, timeline.compared.value];
  const lastCallOf = (frame: number): number =>
    timeline.paints[frame]?.call ?? frames[frame].firstCall + frames[frame].calls - 1;
  const visit = (frame: number): void => session.visit(lastCallOf(frame));
  const marked = [...new Set([...slow, ...odd])].sort((a, b) => a - b);
  const [earlier, later] = [marked.findLast((frame) => frame < current), marked.find((frame) => frame > current)];
  const pictureAt = (frame: number): StripPicture => {
    const paint = timeline.paints[frame];
    const marks = [slow.has(frame) && 'slow', odd.has(frame) && 'odd'].filter(Boolean) as ('slow' | 'odd')[];
    return {
      ...{ image: paint && shownImageOf(paint), call: lastCallOf(frame), mark: marks.at(-1) },
      ...{ title: [`Frame ${frame}`, ...marks].join(', '), label: [frame, ...marks].join(' ') },
    };
  };
  const isComparing = compared < frames.length && !timeline.failure.value;
  const counts = `${grouped(slow.size)} slow, ${grouped(odd.size)} odd of ${plural(frames.length, 'frame')}`;
  return (
    <div class="timeline">
      <div class="bar plain" aria-busy={isComparing}>
        <Select
          label="What to plot"
          value={measure.value}
          options={Object.entries(MEASURES).flatMap(([key, { title }]) =>
            key === 'ms' && !hasTimes ? [] : [[key as Measure, title] as const],
          )}
          onChange={(to) => {
            measure.value = to;
          }}
        />
        <span class="subject token-note" role="status" aria-label="Marked frames">
          {counts}
          {isComparing && `; comparing ${Math.floor((100 * compared) / frames.length)}%`}
        </span>
        <ToolButton
          label="Previous marked frame"
          icon="back"
          iconOnly
          disabled={earlier === undefined}
          onClick={() => visit(earlier ?? current)}
        />
        <ToolButton
          label="Next marked frame"
          icon="forward"
          iconOnly
          disabled={later === undefined}
          onClick={() => visit(later ?? current)}
        />
      </div>
      <Plot frames={frames} current={current} visit={visit} measure={measure.value} />
      <PictureStrip label="Filmstrip" count={frames.length} current={current} pictureAt={pictureAt} onVisit={visit} />
      <FrameAccount frames={frames} current={current} />
    </div>
  );
}

export function TimelineView(): VNode {
  const { capture, timeline } = useSession();
  const hasFrames = capture.frameCount > 1;
  useEffect(() => (hasFrames ? timeline.watch() : undefined), []);
  const [frames, failure] = [timeline.frames.value, timeline.failure.value];
  if (!hasFrames)
    return (
      <Empty title="The timeline needs several frames">
        Capture more frames, or arm the <b>Flight recorder</b> and save once the page has stuttered.
      </Empty>
    );
  return (
    <>
      {failure && <Notice tone="error">{failure}</Notice>}
      {frames ? <Frames frames={frames} /> : !failure && <Empty title="Going through the frames…" />}
    </>
  );
}
