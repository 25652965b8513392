import { type Signal, useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { valuesOf } from '../../../analysis/images/contents.ts';
import { differingTexels } from '../../../analysis/images/difference.ts';
import {
  fittedRange,
  type ImageValues,
  needsFitting,
  shownPicture,
  texelAt,
  wholeRangeOf,
} from '../../../analysis/images/display.ts';
import type { ImageRef } from '../../../core/state/image-ref.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { AlphaMode } from '../../model/display-pixels.ts';
import { Caveats } from '../../ui/caveats.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Toggle, ToolButton } from '../../ui/controls.tsx';
import { Empty, Notice } from '../../ui/messages.tsx';
import { PictureViewport, type Point, type Zoom } from '../../ui/picture-viewport.tsx';
import { Link } from '../../ui/tokens.tsx';
import { useAnswer } from '../../ui/use-answer.ts';
import { useSize } from '../../ui/use-size.ts';

interface EditedProps {
  /** What the replay pane shows. */
  image: ImageRef;
  picked: { value: Point | undefined };
  zoom?: Signal<Zoom>;
  /** For the canvas, whose bytes are shown as the page composites them. */
  alpha?: AlphaMode;
}

function EditedImage({ image, picked, zoom, alpha }: EditedProps): VNode {
  const { edits, shownCall } = useSession();
  const [call, list, key] = [shownCall.value, edits.list.value, JSON.stringify(image)];
  const ownZoom = useSignal<Zoom>('fit');
  const hovered = useSignal<Point | undefined>(undefined);
  const showsChanges = useSignal(false);
  const original = useAnswer((service) => service.imageAt(image, call), [key, call]);
  const edited = useAnswer((service) => service.imageAt(image, call, { edits: list }), [key, call, list]);
  const onCanvas = useAnswer(
    async (service) => (image.object === 0 ? undefined : service.changedOnCanvas(image.context, call, list)),
    [key, call, list],
  );
  const isBehind = original.isBehind || edited.isBehind || onCanvas.isBehind;
  const shown = useMemo(() => {
    if (!original.value || !edited.value?.values.length) return undefined;
    const [before, after] = [valuesOf(original.value), valuesOf(edited.value)];
    const differs =
      before.width === after.width && before.height === after.height
        ? differingTexels(before.values, after.values)
        : undefined;
    const values: ImageValues = { ...after, mask: showsChanges.value ? differs : undefined };
    const range = needsFitting(before, image.aspect) ? fittedRange(before, 'rgb') : wholeRangeOf(before);
    const isRaw = !!alpha && !values.mask && after.values instanceof Uint8Array;
    const picture = isRaw
      ? { ...after, pixels: after.values as Uint8Array<ArrayBuffer> }
      : shownPicture(values, 'rgb', range);
    return { after, picture, isRaw, count: differs?.reduce((sum, one) => sum + one, 0) };
  }, [original.value, edited.value, showsChanges.value]);
  const at = hovered.value ?? picked.value;
  const failure = edited.failure ?? original.failure;
  const obstacle = edited.value?.obstacles[0];
  const count = shown?.count;
  return (
    <div class="edited">
      <div class="stage" aria-busy={isBehind}>
        {shown && !failure ? (
          <PictureViewport
            label="Edited replay"
            picture={shown.picture}
            call={call}
            alpha={(shown.isRaw && alpha) || 'straight'}
            zoom={zoom ?? ownZoom}
            hovered={hovered}
            picked={picked}
          />
        ) : (
          <Empty title={isBehind ? 'Replaying…' : 'No picture'}>{failure}</Empty>
        )}
        <span class="side-name">Edited</span>
        {obstacle && (
          <Notice tone="error">
            An edited program does not link, so it draws nothing.{' '}
            {printable(obstacle.match(/ERROR.*/)?.[0] ?? obstacle)}
          </Notice>
        )}
      </div>
      <div class="bar wrapping under">
        <span class="subject" role="status" aria-label="Difference">
          <span class="visually-hidden">Edited</span>{' '}
          {shown &&
            (count === undefined ? 'The sizes differ' : `${plural(count, 'pixel')} differ${count === 1 ? 's' : ''}`)}
          {shown && onCanvas.value !== undefined && `, and ${grouped(onCanvas.value)} on the canvas`}
        </span>
        <code role="status" aria-label="Edited pixel">
          {shown && at && texelAt(shown.after, at.x, at.y)?.join(' ')}
        </code>
        <Toggle label="Show only the pixels that differ" icon="target" iconOnly value={showsChanges} />
        <ToolButton label="Undo all" onClick={() => edits.undoAll()} />
      </div>
    </div>
  );
}

function EditList(): VNode {
  const { edits } = useSession();
  return (
    <ul class="edit-list" aria-label="Edits">
      {edits.entries.value.map(({ key, edit, description }) => (
        <li key={key}>
          <span title={description}>
            {'call' in edit && edit.call !== undefined ? (
              <Link to={{ call: edit.call }}>{description}</Link>
            ) : (
              description
            )}
          </span>
          <ToolButton
            label={`Undo: ${description}`}
            hint="Undo"
            icon="reset"
            iconOnly
            onClick={() => edits.undo(edit)}
          />
        </li>
      ))}
    </ul>
  );
}

/** Its children are the original. While there are edits, the edited image stands beside them, over the list of edits. */
export function BesideEdited({ children, ...props }: EditedProps & { children: ComponentChildren }): VNode {
  const { edits, navigation } = useSession();
  const hasEdits = edits.list.value.length > 0;
  const box = useRef<HTMLDivElement>(null);
  const { width = 0, height = 0 } = useSize(box) ?? {};
  return (
    <>
      <div class={height > width * 0.8 ? 'beside stacked' : 'beside'} ref={box}>
        <div class="view">
          {children}
          {hasEdits && <span class="side-name">Original</span>}
        </div>
        {hasEdits && <EditedImage {...props} />}
      </div>
      {hasEdits && <Caveats call={navigation.call.value} context={props.image.context} />}
      {hasEdits && <EditList />}
    </>
  );
}
