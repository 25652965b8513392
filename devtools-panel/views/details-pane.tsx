import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useSession } from '../ui/contexts.ts';
import { Toggle, ToolButton } from '../ui/controls.tsx';
import { Guard } from '../ui/messages.tsx';
import { TabBar } from '../ui/tab-bar.tsx';
import { useFocusFallback } from '../ui/use-focus-fallback.ts';
import { useKept } from '../ui/use-kept.ts';
import { DETAIL_TABS } from './detail-views.ts';

const TABS = DETAIL_TABS.map(({ title, question, views }) => ({
  id: views.length > 1 ? `group-${title}` : views[0].id,
  title,
  hint: views.length > 1 ? `${question} (${views.map((view) => view.title).join(', ')})` : question,
  views,
}));

export function DetailsPane(): VNode {
  const { navigation, isDetailed } = useSession();
  const panel = useRef<HTMLDivElement>(null);
  useFocusFallback(panel);
  const isAsked = ({ id }: { id: string }): boolean => id === navigation.view.value;
  const tab = TABS.find(({ views }) => views.some(isAsked)) ?? TABS[0];
  const view = tab.views.find(isAsked) ?? tab.views[0];
  const lastViews = useKept('last view of each tab', new Map<string, string>()).value;
  lastViews.set(tab.id, view.id);
  return (
    <section class="view" aria-label="Details">
      <div class="bar">
        <TabBar
          label="Details"
          tabs={TABS}
          current={tab}
          onSelect={({ id, views }) => navigation.select({ view: lastViews.get(id) ?? views[0].id })}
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
      {tab.views.length > 1 && (
        <div class="bar view-tabs" key={tab.id}>
          <TabBar
            label={tab.title}
            tabs={tab.views}
            current={view}
            onSelect={({ id }) => navigation.select({ view: id })}
          />
        </div>
      )}
      <div class="view" role="tabpanel" aria-labelledby={`tab-${view.id}`} tabIndex={-1} ref={panel}>
        <Guard key={view.id}>
          <view.View />
        </Guard>
      </div>
    </section>
  );
}
