import { type Signal, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useSession } from '../../ui/contexts.ts';
import { Select, ToolButton } from '../../ui/controls.tsx';
import { Empty, Notice } from '../../ui/messages.tsx';
import { contextTitle } from '../../ui/names.ts';
import { PictureViewport, type Point, ZOOMS, type Zoom } from '../../ui/picture-viewport.tsx';
import { Link, ObjectLink } from '../../ui/tokens.tsx';
import { BesideEdited } from '../edits/edited-frame.tsx';
import { Scrubber } from './scrubber.tsx';
import { SelectionOutline } from './selection-outline.tsx';

const ZOOM_OPTIONS = [['fit', 'Fit'] as const, ...ZOOMS.map((zoom) => [String(zoom), `${zoom * 100}%`] as const)];

function ContextChoice(): VNode | null {
  const session = useSession();
  const { capture, navigation } = session;
  const { contexts } = capture.manifest;
  if (contexts.length < 2) return null;
  return (
    <Select
      label="Context to show"
      value={String(navigation.context.value ?? '')}
      options={[
        ['', `Context ${session.contextOf(navigation.call.value)} (auto)`],
        ...contexts.map((context, id) => [String(id), contextTitle(id, context)] as const),
      ]}
      onChange={(id) => navigation.select({ context: id === '' ? undefined : Number(id) })}
    />
  );
}

/** The canvas's own bytes under the pointer or at the picked pixel, or else its size. */
function Readout({ hovered }: { hovered: Signal<Point | undefined> }): VNode {
  const { replay, pixel } = useSession();
  const { width = 0, height = 0, pixels } = replay.shown.value?.picture ?? {};
  const { x = width, y = height } = hovered.value ?? pixel.value ?? {};
  const rgba = x < width && y < height && pixels?.subarray((y * width + x) * 4).subarray(0, 4);
  return (
    <span
      class="readout"
      role="status"
      aria-label="Pixel"
      title="x and y from the top left, then red, green, blue and alpha"
    >
      {rgba ? (
        <>
          <span class="token-note">
            {x}, {y}
          </span>{' '}
          <span class="swatch" style={{ background: `rgb(${rgba.subarray(0, 3).join(' ')})` }} /> {rgba.join(' ')}
        </>
      ) : (
        pixels && (
          <span class="token-note">
            {width}×{height}
          </span>
        )
      )}
    </span>
  );
}

/** Says why the picture does not change, when it is not where the draws go. */
function TargetNotice(): VNode | null {
  const session = useSession();
  const { capture, navigation, state } = session;
  if (session.showsPagePicture.value)
    return <Notice tone="info">This is the last picture that the page itself showed.</Notice>;
  const paint = session.paintAt(navigation.call.value);
  if (paint && !paint.rasterizes)
    return <Notice tone="info">RASTERIZER_DISCARD is on, so this call changes no pixel.</Notice>;
  const bound = state.isBehind.value ? 0 : state.moment.value?.state?.drawFramebuffer.value.id;
  const target = capture.ref(paint?.framebuffer ?? bound ?? 0);
  if (!target) return null;
  const next = session.nearestPaint(
    1,
    ({ framebuffer, context }) => framebuffer === 0 && context === session.context.value,
  );
  return (
    <Notice tone="info">
      {paint ? 'This call draws' : 'Draws here go'} to <ObjectLink object={target} />, not to the canvas.{' '}
      {next && <Link to={{ call: next.call }}>Skip to the canvas</Link>}
    </Notice>
  );
}

export function ReplayView(): VNode {
  const { capture, replay, context, pixel, showsPagePicture, navigation } = useSession();
  const zoom = useSignal<Zoom>('fit');
  const ignoresAlpha = useSignal(false);
  const hovered = useSignal<Point | undefined>(undefined);
  const shown = replay.shown.value;
  const { contexts } = capture.manifest;
  const { alpha, premultipliedAlpha } = contexts[shown?.context ?? 0]?.attributes ?? {};
  const alphaMode = !alpha || ignoresAlpha.value ? 'opaque' : premultipliedAlpha ? 'premultiplied' : 'straight';
  const isBehind =
    shown?.call !== (showsPagePicture.value ? 'page' : navigation.call.value) || shown.context !== context.value;
  return (
    <section class="view replay" aria-label="Canvas">
      <div class="bar">
        <ContextChoice />
        <Select
          label="Zoom"
          value={String(zoom.value)}
          options={ZOOM_OPTIONS}
          onChange={(to) => {
            zoom.value = to === 'fit' ? to : Number(to);
          }}
        />
        <ToolButton
          label="Ignore alpha"
          icon="alpha"
          iconOnly
          pressed={ignoresAlpha.value}
          disabled={!alpha}
          onClick={() => {
            ignoresAlpha.value = !ignoresAlpha.value;
          }}
        />
        <ToolButton
          label="Show the page's own picture"
          icon="page"
          iconOnly
          pressed={showsPagePicture.value}
          disabled={!showsPagePicture.value && !contexts[context.value]?.picture}
          onClick={() => {
            showsPagePicture.value = !showsPagePicture.value;
          }}
        />
        <Readout hovered={hovered} />
      </div>
      <BesideEdited image={{ context: context.value, object: 0 }} picked={pixel} alpha={alphaMode} zoom={zoom}>
        <div class="stage" aria-busy={isBehind}>
          {!shown ? (
            <Empty title="Replaying…" />
          ) : shown.failure ? (
            <Empty title="No picture">{shown.failure} The calls, the state and the objects can still be read.</Empty>
          ) : !shown.picture?.pixels.length ? (
            <Empty title="No canvas at this call">
              The context has not been made yet, is lost, or has no pixels. Step to one of its draws.
            </Empty>
          ) : (
            <PictureViewport
              label="Replay"
              picture={shown.picture}
              call={shown.call}
              alpha={alphaMode}
              zoom={zoom}
              hovered={hovered}
              picked={pixel}
            >
              <SelectionOutline picture={shown.picture} framebuffer={0} />
            </PictureViewport>
          )}
          <TargetNotice />
        </div>
      </BesideEdited>
      <Scrubber />
    </section>
  );
}
