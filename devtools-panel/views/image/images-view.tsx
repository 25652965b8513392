import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { valuesOf } from '../../../analysis/images/contents.ts';
import { needsFitting } from '../../../analysis/images/display.ts';
import { formatText, levelsOf } from '../../../analysis/images/draw-images.ts';
import { factsAt, type ImageRef, isSameAspect, mainTargetOf } from '../../../core/state/image-ref.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { Place } from '../../model/navigation.ts';
import type { Moment } from '../../model/state-follower.ts';
import { AtMoment } from '../../ui/at-moment.tsx';
import { Caveats } from '../../ui/caveats.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Empty } from '../../ui/messages.tsx';
import { Split } from '../../ui/split.tsx';
import { Link } from '../../ui/tokens.tsx';
import { useAnswer } from '../../ui/use-answer.ts';
import { useSize } from '../../ui/use-size.ts';
import { PixelHistory } from '../pixel/pixel-view.tsx';
import { ImageChoice } from './image-choice.tsx';
import { UsedImages } from './used-images.tsx';
import { ValuesViewport } from './values-viewport.tsx';

const WIDTH_FOR_HISTORY = 800;

/** The nearest to what was asked for that the object has at this call. */
function resolve({ cursor, context: shownContext }: Moment, asked: NonNullable<Place['image']>): ImageRef {
  const owner = cursor.objects.get(asked.object)?.owner;
  const context = owner ? cursor.contexts.indexOf(owner) : shownContext;
  const levels = levelsOf(cursor, asked.object);
  const level = levels.find((each) => each === asked.level) ?? levels[0] ?? 0;
  const first = { context, object: asked.object, level };
  const { layers = Number.POSITIVE_INFINITY, aspects = [] } = factsAt(cursor, first) ?? {};
  return {
    ...first,
    layer: Math.min(asked.layer ?? 0, layers - 1),
    aspect: aspects.find((each) => each === asked.aspect) ?? aspects[0],
  };
}

function ImagePane({
  image,
  call,
  controls,
  linksHistory,
}: {
  image: ImageRef;
  call: number;
  controls: VNode;
  linksHistory: boolean;
}): VNode {
  const session = useSession();
  const { value, failure, isBehind } = useAnswer(
    async (service) => {
      const contents = await service.imageAt(image, call);
      return { image, call, contents, values: valuesOf(contents) };
    },
    [JSON.stringify(image), call],
  );
  if (!value) {
    return (
      <div class="view" aria-busy={isBehind}>
        <div class="bar wrapping">{controls}</div>
        {failure ? (
          <Empty title="No image">{failure} Select another call or image.</Empty>
        ) : (
          <Empty title="Reading the image…" />
        )}
      </div>
    );
  }
  const { facts, aspect } = value.contents;
  const picked = session.pixelOn(value.image);
  return (
    <div class="view">
      <Caveats call={value.call} context={value.image.context} />
      <ValuesViewport
        label="Image"
        name={session.titleOf(value.image)}
        kind={`${facts.format} ${aspect}`}
        image={value.values}
        call={value.call}
        picked={picked}
        source={value.image}
        fits={needsFitting(value.values, aspect)}
        isBehind={isBehind}
        controls={controls}
        status={
          <>
            {picked.value && linksHistory && <Link to={{ view: 'pixel' }}>Pixel history</Link>}
            <span class="figure">{formatText(facts)}</span>
          </>
        }
      />
    </div>
  );
}

function Images({ moment, isWide }: { moment: Moment; isWide: boolean }): VNode {
  const session = useSession();
  const { navigation } = session;
  const target = resolve(
    moment,
    session.paintAt(moment.call)?.target ?? mainTargetOf(moment.state as ContextState, moment.context) ?? { object: 0 },
  );
  const held = session.picking.held.value?.images;
  const image = held?.image ?? (navigation.image.value ? resolve(moment, navigation.image.value) : target);
  // Choosing the draw's own target goes back to following it from call to call.
  const choose = (to: ImageRef): void => {
    if (held) session.picking.end();
    navigation.select({ image: isSameAspect(resolve(moment, to), target) ? undefined : to });
  };
  return (
    <Split id="image-history" label="Resize the pixel history" direction="row" share={0.66}>
      <div class="images">
        <UsedImages moment={moment} shown={image} onChoose={choose} />
        <ImagePane
          image={image}
          call={held?.call ?? moment.call}
          linksHistory={!isWide}
          controls={<ImageChoice cursor={moment.cursor} image={image} onChoose={choose} />}
        />
      </div>
      {isWide && session.pixelOn(image).value && <PixelHistory />}
    </Split>
  );
}

export function ImagesView(): VNode {
  const box = useRef<HTMLDivElement>(null);
  const { width = 0 } = useSize(box) ?? {};
  return (
    <div class="view" ref={box}>
      <AtMoment>{(moment) => <Images moment={moment} isWide={width >= WIDTH_FOR_HISTORY} />}</AtMoment>
    </div>
  );
}
