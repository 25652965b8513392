import type { VNode } from 'preact';
import { SessionContext, usePanel } from './ui/contexts.ts';
import { Button, ToolButton } from './ui/controls.tsx';
import { DropZone } from './ui/drop-zone.tsx';
import { Icon } from './ui/icon.tsx';
import { Empty } from './ui/messages.tsx';
import { LiveView } from './views/live/live-view.tsx';
import { RecentList } from './views/live/recent-list.tsx';
import { ProgressBar } from './views/toolbar/capture-controls.tsx';
import { EditedPageBanner } from './views/toolbar/edited-page-banner.tsx';
import { FlightOptionsBar } from './views/toolbar/flight-controls.tsx';
import { ReplayBanner } from './views/toolbar/replay-banner.tsx';
import { Toolbar } from './views/toolbar/toolbar.tsx';
import { Workspace } from './views/workspace.tsx';

function ErrorBanner(): VNode | null {
  const { error } = usePanel();
  if (!error.value) return null;
  return (
    <div class="banner error">
      <Icon name="error" />
      <span role="alert">{error.value}</span>
      <ToolButton
        label="Dismiss"
        icon="close"
        iconOnly
        onClick={() => {
          error.value = undefined;
        }}
      />
    </div>
  );
}

function Content(): VNode {
  const panel = usePanel();
  const session = panel.shownSession.value;
  if (session) {
    return (
      <SessionContext.Provider key={session} value={session}>
        <Workspace />
      </SessionContext.Provider>
    );
  }
  if (panel.recorder) {
    return (
      <>
        <LiveView recorder={panel.recorder} />
        {panel.recent && <RecentList recent={panel.recent} />}
      </>
    );
  }
  return (
    <Empty
      title="No capture is open"
      actions={
        <Button primary onClick={() => panel.chooseAndOpen()}>
          Open a capture
        </Button>
      }
    >
      Drop a .gltape file here; it stays on this machine. To make one, press <b>Capture</b> in the WebGL panel of
      DevTools, or run <code>gltape record</code>.
    </Empty>
  );
}

export function App(): VNode {
  return (
    <>
      <header>
        <h1 class="visually-hidden">gltape</h1>
        <Toolbar />
        <FlightOptionsBar />
        <ProgressBar />
        <EditedPageBanner />
        <ErrorBanner />
        <ReplayBanner />
      </header>
      <main class="view">
        <Content />
        <DropZone />
      </main>
    </>
  );
}
