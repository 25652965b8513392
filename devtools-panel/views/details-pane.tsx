import type { VNode } from 'preact';
import { useSession } from '../ui/contexts.ts';
import { Toggle, ToolButton } from '../ui/controls.tsx';
import { Guard } from '../ui/messages.tsx';
import { TabBar } from '../ui/tab-bar.tsx';
import { DETAIL_VIEWS } from './detail-views.ts';

export function DetailsPane(): VNode {
  const { navigation, isDetailed } = useSession();
  const current = Math.max(
    0,
    DETAIL_VIEWS.findIndex(({ id }) => id === navigation.view.value),
  );
  const { id: currentId, View } = DETAIL_VIEWS[current];
  return (
    <section class="view" aria-label="Details">
      <div class="bar">
        <TabBar
          label="Details"
          tabs={DETAIL_VIEWS}
          current={current}
          onSelect={(view) => navigation.select({ view })}
        />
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
        <Toggle label="Enlarge this pane" icon="enlarge" iconOnly value={isDetailed} />
      </div>
      <div class="view" role="tabpanel" aria-labelledby={`tab-${currentId}`}>
        <Guard key={currentId}>
          <View />
        </Guard>
      </div>
    </section>
  );
}
