import type { VNode } from 'preact';
import { isSameImage } from '../../../core/state/image-ref.ts';
import { grouped } from '../../../core/text/numbers.ts';
import type { Overlay, OverlayKind } from '../../../replay/experiments/experiment-service.ts';
import { Caveats } from '../../ui/caveats.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Select } from '../../ui/controls.tsx';
import { useAnswer } from '../../ui/use-answer.ts';

const TITLES: Record<OverlayKind | '', string> = {
  '': 'No overlay',
  highlight: 'Highlight the draw',
  wireframe: 'Wireframe',
  depth: 'Depth test',
  stencil: 'Stencil test',
  backFaces: 'Back faces',
  viewport: 'Viewport and scissor',
  overdraw: 'Overdraw',
};

export function OverlayChoice(): VNode {
  const { overlay } = useSession();
  return (
    <Select
      label="Overlay"
      value={overlay.value}
      options={Object.entries(TITLES) as [OverlayKind | '', string][]}
      onChange={(kind) => {
        overlay.value = kind;
      }}
    />
  );
}

interface ShownOverlay {
  picture?: Overlay;
  call?: number;
  /** Why there is none, though one is chosen. */
  excuse?: string;
  isBehind: boolean;
}

/** The chosen overlay of the selected draw, if the draw goes to the image that is shown. */
export function useOverlay(): ShownOverlay {
  const session = useSession();
  const [kind, call] = [session.overlay.value, session.inspector.ask.value?.call];
  const target = call === undefined ? undefined : session.paintAt(call)?.target;
  const applies = kind && target && isSameImage(target, session.shownImage.value) && !session.showsPagePicture.value;
  const { value, failure, isBehind } = useAnswer(
    async (service) => (applies && call !== undefined ? service.overlay(call, kind) : undefined),
    [applies && kind, applies && call],
  );
  if (!kind) return { isBehind: false };
  if (!applies)
    return {
      isBehind: false,
      excuse: call === undefined ? 'Select a draw to see the overlay.' : 'The draw goes to another image.',
    };
  return isBehind ? { isBehind } : { isBehind, picture: value, call, excuse: failure };
}

export function OverlayLegend({ picture, call, excuse }: ShownOverlay): VNode | null {
  if (!picture && !excuse) return null;
  return (
    <>
      {picture && call !== undefined && <Caveats call={call} own={picture.caveats} />}
      <ul class="overlay-legend" aria-label="Overlay legend">
        {excuse && <li>{excuse}</li>}
        {picture?.legend.map(({ color, label, pixels }) => (
          <li key={label}>
            <span class="swatch" style={{ background: `rgb(${color.slice(0, 3).join(' ')})` }} /> {label}{' '}
            {pixels !== undefined && <span class="token-note">{grouped(pixels)} px</span>}
          </li>
        ))}
      </ul>
    </>
  );
}
