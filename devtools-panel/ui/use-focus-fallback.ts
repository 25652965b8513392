import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/** Gives an element the focus when the one within it that had it is removed, as a link is that leads elsewhere. */
export function useFocusFallback(ref: RefObject<HTMLElement | null>): void {
  useLayoutEffect(() => {
    const element = ref.current as HTMLElement;
    let focused: Element | undefined;
    const remember = ({ target }: FocusEvent): void => {
      focused = target as Element;
    };
    const observer = new MutationObserver(() => {
      if (!focused || focused.isConnected) return;
      focused = undefined;
      if (document.hasFocus() && document.activeElement === document.body) element.focus({ preventScroll: true });
    });
    observer.observe(element, { childList: true, subtree: true });
    element.addEventListener('focusin', remember);
    return () => {
      observer.disconnect();
      element.removeEventListener('focusin', remember);
    };
  }, [ref]);
}
