import { useEffect, useRef } from 'preact/hooks';
import type { Highlight } from '../../../control/realm-messages.ts';
import type { InspectedPage } from '../../model/host.ts';

type Handlers = Record<'onPointerEnter' | 'onPointerLeave' | 'onFocusIn' | 'onFocusOut', (event: Event) => void>;

/** Handlers for an element that marks a canvas in the page while the pointer or the keyboard is on it. */
export function useHighlight(page: InspectedPage, canvas: Highlight): Handlers {
  const isShown = useRef(false);
  const show = (): void => {
    isShown.current = true;
    page.highlight(canvas);
  };
  const hide = (): void => {
    if (isShown.current) page.highlight();
    isShown.current = false;
  };
  useEffect(() => hide, []);
  return {
    onPointerEnter: show,
    onPointerLeave: hide,
    onFocusIn: ({ target }) => (target as Element).matches(':focus-visible') && show(),
    onFocusOut: hide,
  };
}
