import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { msText } from '../../../analysis/frames/remarks.ts';
import { type LiveFrame, MEMORY_KINDS } from '../../../control/live.ts';
import { byteSize, grouped } from '../../../core/text/numbers.ts';
import { FRAMES_PLOTTED, MEMORY_SAMPLES, type RealmFigures } from '../../model/live-figures.ts';
import type { Recorder } from '../../model/recorder.ts';
import { Bars } from '../../ui/bars.tsx';
import { KIND_TITLES } from '../../ui/names.ts';
import { GrowthBar, GrowthList } from './growth.tsx';

const OF_FRAMES: [key: keyof LiveFrame, title: string, text: (value: number) => string][] = [
  ['ms', 'Frame time', msText],
  ['draws', 'Draws', grouped],
  ['triangles', 'Triangles', grouped],
  ['uploadedBytes', 'Uploads', byteSize],
  ['links', 'Links', grouped],
];

interface PlotProps {
  title: string;
  values: (number | undefined)[];
  room: number;
  text(value: number): string;
}

function Plot({ title, values, room, text }: PlotProps): VNode {
  const last = values.findLast((value) => value !== undefined);
  const top = Math.max(0, ...values.map((value) => value ?? 0));
  return (
    <figure class="live-plot" aria-label={title}>
      <figcaption>
        <span>{title}</span> <b>{last === undefined ? '–' : text(last)}</b>
      </figcaption>
      <Bars values={values} top={top} room={room} />
      <span class="token-note">peak {text(top)}</span>
    </figure>
  );
}

function RealmPlots({ figures: { frames, memory } }: { figures: RealmFigures }): VNode {
  return (
    <div class="live-plots">
      {OF_FRAMES.map(([key, title, text]) => (
        <Plot key={key} title={title} values={frames.map((frame) => frame[key])} room={FRAMES_PLOTTED} text={text} />
      ))}
      {MEMORY_KINDS.map((kind) => (
        <Plot
          key={kind}
          title={KIND_TITLES[kind]}
          values={memory.map((each) => each[kind])}
          room={MEMORY_SAMPLES}
          text={byteSize}
        />
      ))}
    </div>
  );
}

/** The page counts only while this is on the screen. DevTools hides a panel by its style, with no event for it. */
export function LivePlots({ recorder }: { recorder: Recorder }): VNode {
  const { live, status } = recorder.page;
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    let isInView = false;
    const update = (): void => {
      live.isShown.value = isInView && !document.hidden;
    };
    const observer = new IntersectionObserver((entries) => {
      isInView = !!entries.at(-1)?.isIntersecting;
      update();
    });
    observer.observe(box.current as HTMLElement);
    document.addEventListener('visibilitychange', update);
    return () => {
      observer.disconnect();
      document.removeEventListener('visibilitychange', update);
      live.isShown.value = false;
    };
  }, []);
  const realms = (status.value.kind === 'on' ? status.value.realms : []).flatMap((realm) => {
    const figures = realm.contexts.length > 0 && live.byRealm.value.get(realm.id);
    return figures ? { realm, figures } : [];
  });
  return (
    <section class="over-time" aria-label="The page over time" ref={box}>
      {realms.map(({ realm, figures }) => (
        <div key={realm.id}>
          {realms.length > 1 && <h2 title={realm.url}>{realm.url}</h2>}
          <RealmPlots figures={figures} />
        </div>
      ))}
      <GrowthBar recorder={recorder} />
      <GrowthList groups={realms.flatMap(({ figures }) => figures.growth?.groups ?? [])} />
    </section>
  );
}
