import type { Signal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Picture } from '../../core/format/picture.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import { type AlphaMode, displayPixels } from '../model/display-pixels.ts';
import type { Click } from '../model/picking.ts';
import { clamp } from '../model/work.ts';
import { useSession } from './contexts.ts';
import { PickedContour, PickedLabel } from './picked-object.tsx';
import { putPicture } from './put-picture.ts';
import { useSize } from './use-size.ts';

export type Point = { x: number; y: number };
export type Zoom = number | 'fit';

export const ZOOMS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32];
const MARGIN = 6;
const DRAG_PIXELS = 4;
const WHEEL_PER_ZOOM = 50;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

interface PictureViewportProps {
  label: string;
  picture: Picture;
  /** The call that the picture is of. */
  call: number | string;
  alpha: AlphaMode;
  /** Shows it upside down, with what lies over it. Pixels keep their coordinates. */
  isFlipped?: boolean;
  zoom: Signal<Zoom>;
  hovered: Signal<Point | undefined>;
  picked: { value: Point | undefined };
  /** With this a click or Enter also selects what is seen at the pixel, and Esc ends that. */
  selects?: { pane: Click['pane']; image: ImageRef; call: number };
  /** What lies over the picture. */
  children?: ComponentChildren;
}

/** A picture on a checkerboard. Drag pans, Ctrl+wheel or + and - zoom, and a click or the arrow keys pick a pixel. */
export function PictureViewport({
  label,
  picture,
  call,
  alpha,
  isFlipped,
  zoom,
  hovered,
  picked,
  selects,
  children,
}: PictureViewportProps): VNode {
  const { picking } = useSession();
  const { width, height } = picture;
  const scroller = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const marker = useRef<HTMLSpanElement>(null);
  const gesture = useRef<{ dragged: number; wheel: number; anchor?: Point; pointer?: Point }>({
    dragged: 0,
    wheel: 0,
  }).current;
  const room = useSize(scroller) ?? { width: 0, height: 0 };
  const fit = Math.max(0, Math.min((room.width - 2 * MARGIN) / width, (room.height - 2 * MARGIN) / height));
  const scale = zoom.value === 'fit' ? fit : zoom.value;
  const pixel = picked.value && picked.value.x < width && picked.value.y < height ? picked.value : undefined;
  const rowShown = (y: number): number => (isFlipped ? height - 1 - y : y);
  const middle = { x: width >> 1, y: height >> 1 };

  useLayoutEffect(() => {
    putPicture(canvas.current, displayPixels(picture.pixels, alpha), picture);
  }, [picture, alpha]);
  useLayoutEffect(() => {
    const { x, y } = gesture.anchor ?? pixel ?? middle;
    const at = gesture.anchor && gesture.pointer ? gesture.pointer : { x: room.width / 2, y: room.height / 2 };
    scroller.current?.scrollTo(MARGIN + (x + 0.5) * scale - at.x, MARGIN + (rowShown(y) + 0.5) * scale - at.y);
    gesture.anchor = undefined;
  }, [zoom.value]);
  useLayoutEffect(() => marker.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' }), [pixel]);

  const pixelUnder = ({ clientX, clientY }: MouseEvent): Point | undefined => {
    const { left, top } = (canvas.current as HTMLCanvasElement).getBoundingClientRect();
    const [x, y] = [Math.floor((clientX - left) / scale), Math.floor((clientY - top) / scale)];
    return x >= 0 && y >= 0 && x < width && y < height ? { x, y: rowShown(y) } : undefined;
  };
  const select = (at: Point, reach: number): void => {
    if (selects) picking.click(selects.pane, { image: selects.image, call: selects.call, x: at.x, y: at.y, reach });
  };
  const zoomBy = (direction: number): void => {
    const next = direction > 0 ? ZOOMS.find((step) => step > scale) : ZOOMS.findLast((step) => step < scale);
    if (next) zoom.value = next;
  };
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    gesture.wheel += event.deltaY;
    if (Math.abs(gesture.wheel) < WHEEL_PER_ZOOM) return;
    const { left, top } = (scroller.current as HTMLElement).getBoundingClientRect();
    gesture.anchor = pixelUnder(event);
    gesture.pointer = { x: event.clientX - left, y: event.clientY - top };
    zoomBy(-gesture.wheel);
    gesture.wheel = 0;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (ARROWS[key]) {
      const [{ x, y }, step] = [pixel ?? middle, pixel ? (event.shiftKey ? 10 : 1) : 0];
      hovered.value = undefined;
      picked.value = {
        x: clamp(x + ARROWS[key].x * step, 0, width - 1),
        y: clamp(y + ARROWS[key].y * (isFlipped ? -step : step), 0, height - 1),
      };
    } else if (key === '+' || key === '=' || key === '-') zoomBy(key === '-' ? -1 : 1);
    else if (key === '0') zoom.value = 'fit';
    else if (key === 'Enter' && selects) {
      picked.value = pixel ?? middle;
      select(pixel ?? middle, 0);
    } else if (key === 'Escape' && pixel) {
      picked.value = undefined;
      if (selects) picking.end();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const viewport = (
    <div
      ref={scroller}
      class={zoom.value === 'fit' ? 'viewport fitted' : 'viewport'}
      role="application"
      aria-label={`${label}: arrow keys pick a pixel${selects ? ', and Enter selects what is there' : ''}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the role "application" takes keys of its own.
      tabIndex={0}
      onWheel={onWheel}
      onKeyDown={onKeyDown}
    >
      <div
        class="picture"
        style={{
          width: `${width * scale}px`,
          height: `${height * scale}px`,
          imageRendering: scale >= 2 ? 'pixelated' : 'auto',
          scale: isFlipped ? '1 -1' : undefined,
        }}
      >
        <canvas
          key={picture.colorSpace}
          ref={canvas}
          role="img"
          aria-label={label}
          data-call={call}
          width={width}
          height={height}
          onPointerDown={(event) => {
            gesture.dragged = 0;
            if (event.button === 0) event.currentTarget.setPointerCapture(event.pointerId);
          }}
          onPointerMove={(event) => {
            hovered.value = pixelUnder(event);
            if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
            gesture.dragged += Math.hypot(event.movementX, event.movementY);
            scroller.current?.scrollBy(-event.movementX, -event.movementY);
          }}
          onPointerUp={(event) => {
            if (event.button !== 0 || gesture.dragged >= DRAG_PIXELS) return;
            const at = pixelUnder(event);
            picked.value = at;
            if (at && !event.shiftKey) select(at, DRAG_PIXELS / scale);
          }}
          onPointerLeave={() => {
            hovered.value = undefined;
          }}
        />
        {selects && <PickedContour pane={selects.pane} />}
        {children}
        {pixel && (
          <span
            ref={marker}
            class="pixel-marker"
            style={{
              left: `${(pixel.x + 0.5) * scale}px`,
              top: `${(pixel.y + 0.5) * scale}px`,
              width: `${Math.max(7, scale)}px`,
            }}
          />
        )}
      </div>
    </div>
  );
  return (
    <>
      {viewport}
      {selects && <PickedLabel pane={selects.pane} isAtTop={(y) => rowShown(y) < height / 2} />}
    </>
  );
}
