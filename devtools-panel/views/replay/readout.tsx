import type { Signal } from '@preact/signals';
import type { VNode } from 'preact';
import { texelAt } from '../../../analysis/images/display.ts';
import { useSession } from '../../ui/contexts.ts';
import type { Point } from '../../ui/picture-viewport.tsx';
import { Link } from '../../ui/tokens.tsx';

/** The image's own values under the pointer or at the picked pixel, or else its size; and what is shown. */
export function Readout({ hovered }: { hovered: Signal<Point | undefined> }): VNode {
  const session = useSession();
  const { picture, values } = session.replay.shown.value ?? {};
  const image = session.shownImage.value;
  const picked = session.pixelOn(image).value;
  const at = hovered.value ?? picked;
  const colors = picture && { ...picture, values: picture.pixels, components: 4 };
  const color = at && colors && texelAt(colors, at.x, at.y);
  return (
    <div class="bar under">
      <span
        class="texel"
        role="status"
        aria-label="Pixel"
        title="x and y from the top left, then red, green, blue and alpha"
      >
        {color ? (
          <>
            <span class="token-note">
              {at.x}, {at.y}
            </span>{' '}
            <span class="swatch" style={{ background: `rgb(${color.slice(0, 3).join(' ')})` }} />{' '}
            {(values ? texelAt(values, at.x, at.y) : color)?.join(' ')}
          </>
        ) : (
          picture && (
            <span class="token-note">
              {picture.width}×{picture.height}
            </span>
          )
        )}
      </span>
      <span class="shown-image">
        {picked ? (
          <Link to={{ view: 'pixel' }} hint="Each call that touched the picked pixel">
            History
          </Link>
        ) : image.object !== 0 ? (
          <Link to={{ view: 'images', image }} hint="The draws here go to this image, not to the canvas">
            {session.titleOf(image)}
          </Link>
        ) : (
          picture && <span class="token-note">Click anything to select it</span>
        )}
      </span>
    </div>
  );
}
