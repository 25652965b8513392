import type { Panel } from './model/panel.ts';

type Action = (panel: Panel) => unknown;

/** The filter of the view that has the focus, or else the call list's. */
function focusFilter(): void {
  const near = document.activeElement?.closest('section')?.querySelector<HTMLInputElement>('input[type=search]');
  const box = near ?? document.querySelector<HTMLInputElement>('.calls input[type=search]');
  box?.focus();
  box?.select();
}

/** With Ctrl, or ⌘. */
const COMMANDS: Record<string, Action | undefined> = {
  e: (panel) => (panel.recorder?.progress.value ? panel.recorder.page.finishCapture() : panel.capture()),
  o: (panel) => panel.chooseAndOpen(),
  s: (panel) => panel.save(),
  f: focusFilter,
};

const WITH_ALT: Record<string, Action | undefined> = {
  ArrowLeft: ({ shownSession }) => shownSession.value?.navigation.back(),
  ArrowRight: ({ shownSession }) => shownSession.value?.navigation.forward(),
};

const CHARACTERS: Record<string, Action | undefined> = {
  '[': ({ shownSession }) => shownSession.value?.stepDraw(-1),
  ']': ({ shownSession }) => shownSession.value?.stepDraw(1),
  '{': ({ shownSession }) => shownSession.value?.stepPass(-1),
  '}': ({ shownSession }) => shownSession.value?.stepPass(1),
  ',': ({ shownSession }) => shownSession.value?.stepCall(-1),
  '.': ({ shownSession }) => shownSession.value?.stepCall(1),
  '/': focusFilter,
  x: ({ shownSession: { value: session } }) =>
    session && session.navigation.call.value >= 0 && session.edits.toggleCall(session.navigation.call.value),
};

function actionFor(event: KeyboardEvent): Action | undefined {
  const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
  // The shader editor is in a shadow root.
  const [target] = event.composedPath();
  // Many keyboards type a bracket with AltGr, which arrives as Ctrl and Alt together.
  if ((ctrlKey || metaKey) && !altKey) return shiftKey ? undefined : COMMANDS[key.toLowerCase()];
  const isTyping =
    target instanceof HTMLElement &&
    (target.isContentEditable || target.matches('textarea, [type=search], [type=number], [type=text]'));
  // In a drop-down, a letter goes to the option that starts with it.
  if (target instanceof HTMLSelectElement && /^[a-z]$/.test(key)) return undefined;
  return isTyping ? undefined : (CHARACTERS[key] ?? (altKey ? WITH_ALT[key] : undefined));
}

export function listenForShortcuts(panel: Panel): void {
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    // DevTools takes the keys that reach the document.
    event.stopPropagation();
    action(panel);
  };
  addEventListener('keydown', onKeyDown, { capture: true });
}
