import type { VNode } from 'preact';
import { useSession } from '../ui/contexts.ts';
import { ToolButton } from '../ui/controls.tsx';
import { Guard } from '../ui/messages.tsx';
import { DETAIL_VIEWS } from './detail-views.ts';

export function DetailsPane(): VNode {
  const { navigation, isDetailed } = useSession();
  const current = Math.max(
    0,
    DETAIL_VIEWS.findIndex(({ id }) => id === navigation.view.value),
  );
  const { id: currentId, View } = DETAIL_VIEWS[current];
  const onKeyDown = (event: KeyboardEvent): void => {
    const moves: Record<string, number> = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 };
    const view = event.key in moves && DETAIL_VIEWS.at(moves[event.key] % DETAIL_VIEWS.length);
    if (!view) return;
    event.preventDefault();
    navigation.select({ view: view.id });
    document.getElementById(`tab-${view.id}`)?.focus();
  };
  return (
    <section class="view" aria-label="Details">
      <div class="bar">
        <div class="tabs" role="tablist" aria-label="Details" onKeyDown={onKeyDown}>
          {DETAIL_VIEWS.map(({ id, title }) => (
            <button
              key={id}
              id={`tab-${id}`}
              type="button"
              role="tab"
              aria-selected={id === currentId}
              tabIndex={id === currentId ? 0 : -1}
              onClick={() => navigation.select({ view: id })}
            >
              {title}
            </button>
          ))}
        </div>
        <ToolButton
          label="Back"
          hint="Back to before the last link (Alt+←)"
          icon="back"
          iconOnly
          disabled={!navigation.canGoBack.value}
          onClick={() => navigation.back()}
        />
        <ToolButton
          label="Forward"
          hint="Forward (Alt+→)"
          icon="forward"
          iconOnly
          disabled={!navigation.canGoForward.value}
          onClick={() => navigation.forward()}
        />
        <ToolButton
          label="Enlarge this pane"
          icon="enlarge"
          iconOnly
          pressed={isDetailed.value}
          onClick={() => {
            isDetailed.value = !isDetailed.value;
          }}
        />
      </div>
      <div class="view" role="tabpanel" aria-labelledby={`tab-${currentId}`}>
        <Guard key={currentId}>
          <View />
        </Guard>
      </div>
    </section>
  );
}
