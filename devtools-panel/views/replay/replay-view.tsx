import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { lastCanvasPaint } from '../../../analysis/images/paint-targets.ts';
import { useSession } from '../../ui/contexts.ts';
import { Select, Toggle } from '../../ui/controls.tsx';
import { Empty, Notice } from '../../ui/messages.tsx';
import { contextTitle } from '../../ui/names.ts';
import { PictureCanvas } from '../../ui/picture-canvas.tsx';
import { PictureViewport, type Point, type Zoom } from '../../ui/picture-viewport.tsx';
import { Link, ObjectLink } from '../../ui/tokens.tsx';
import { ZoomChoice } from '../../ui/zoom-choice.tsx';
import { BesideEdited } from '../edits/edited-frame.tsx';
import { OverlayChoice, OverlayLegend, useOverlay } from './overlay-layer.tsx';
import { Readout } from './readout.tsx';
import { Scrubber } from './scrubber.tsx';
import { SelectionOutline } from './selection-outline.tsx';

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

/** Says why the picture does not change, when it is not where the draws go. */
function TargetNotice(): VNode | null {
  const session = useSession();
  const { capture, navigation, state } = session;
  if (session.showsPagePicture.value)
    return <Notice tone="info">This is the last picture that the page itself showed.</Notice>;
  const paint = session.paintAt(navigation.call.value);
  if (paint && !paint.rasterizes)
    return <Notice tone="info">RASTERIZER_DISCARD is on, so this call changes no pixel.</Notice>;
  if (session.replay.shown.value?.values || session.replay.shown.value?.call !== navigation.call.value) return null;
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
  const session = useSession();
  const { capture, replay, context, showsPagePicture, staysOnCanvas } = session;
  const overlay = useOverlay();
  const picked = session.pixelOn(session.shownImage.value);
  const zoom = useSignal<Zoom>('fit');
  const ignoresAlpha = useSignal(false);
  const hovered = useSignal<Point | undefined>(undefined);
  const shown = replay.shown.value;
  const { contexts } = capture.manifest;
  const { alpha, premultipliedAlpha } = contexts[shown?.context ?? 0]?.attributes ?? {};
  const alphaMode = !alpha || ignoresAlpha.value ? 'opaque' : premultipliedAlpha ? 'premultiplied' : 'straight';
  const isBehind =
    shown?.call !== (showsPagePicture.value ? 'page' : session.shownCall.value) || shown.context !== context.value;
  const shownCall = shown?.call === 'page' ? lastCanvasPaint(session.paints, shown.context)?.call : shown?.call;
  return (
    <section class="view replay" aria-label="Canvas">
      <div class="bar">
        <ContextChoice />
        <ZoomChoice label="Zoom" zoom={zoom} />
        <OverlayChoice />
        <Toggle
          label="Stay on the canvas"
          hint="Stay on the canvas while draws go to a framebuffer"
          icon="pin"
          iconOnly
          value={staysOnCanvas}
        />
        <Toggle label="Ignore alpha" icon="alpha" iconOnly value={ignoresAlpha} disabled={!alpha} />
        <Toggle
          label="Show the page's own picture"
          icon="page"
          iconOnly
          value={showsPagePicture}
          disabled={!showsPagePicture.value && !contexts[context.value]?.picture}
        />
      </div>
      <BesideEdited
        image={session.shownImage.value}
        picked={picked}
        alpha={shown?.values ? undefined : alphaMode}
        zoom={zoom}
      >
        <div class="stage" aria-busy={isBehind || overlay.isBehind}>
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
              picked={picked}
              selects={
                shownCall === undefined
                  ? undefined
                  : { pane: 'canvas', image: session.shownImage.value, call: shownCall }
              }
            >
              {overlay.picture && <PictureCanvas class="overlay" label="Overlay" picture={overlay.picture} />}
              <SelectionOutline picture={shown.picture} framebuffer={session.shownFramebuffer} />
            </PictureViewport>
          )}
          <TargetNotice />
        </div>
      </BesideEdited>
      <OverlayLegend {...overlay} />
      <Readout hovered={hovered} />
      <Scrubber />
    </section>
  );
}
