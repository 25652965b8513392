import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { OBJECT_KINDS } from '../../../core/api/table/kinds.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { InspectedPage } from '../../model/host.ts';
import type { CaptureTarget, Recorder } from '../../model/recorder.ts';
import { usePanel } from '../../ui/contexts.ts';
import { Button } from '../../ui/controls.tsx';
import { Empty, Notice } from '../../ui/messages.tsx';
import { apiTitle, KIND_TITLES } from '../../ui/names.ts';
import { ObjectList } from '../../ui/object-list.tsx';
import { LivePlots } from './live-plots.tsx';
import { MissedWorkers } from './missed-workers.tsx';
import { useHighlight } from './use-highlight.ts';

const PLACES = { page: '', frame: 'In the frame ', worker: 'In the worker ' };

function ContextCard({
  page,
  target: { number, realm, context },
}: {
  page: InspectedPage;
  target: CaptureTarget;
}): VNode {
  const { width, height } = context;
  const highlight = useHighlight(
    page,
    realm.outerWorker === undefined
      ? { realm: realm.id, context: context.id }
      : { worker: realm.outerWorker, width, height },
  );
  const selected = useSignal<number | undefined>(undefined);
  const title = `${apiTitle(context.api)} context ${number}`;
  const counts = OBJECT_KINDS.filter((kind) => context.objectCounts[kind]).map(
    (kind) => `${KIND_TITLES[kind]} ${grouped(context.objectCounts[kind] ?? 0)}`,
  );
  const facts = [context.label && printable(context.label), `${width}×${height}`];
  return (
    <section class="context-card" aria-label={title} {...highlight}>
      <header>
        <h2>{title}</h2>
        <span>{facts.filter(Boolean).join(' · ')}</span>
        <span class="counts">{counts.join(' · ')}</span>
        <span class="address" title={realm.url}>
          {PLACES[realm.kind]}
          {realm.url}
        </span>
      </header>
      {context.lost && (
        <Notice tone="warning">
          This context is lost, so it draws nothing. Unless the page gave it up on purpose, reload the page.
        </Notice>
      )}
      {counts.length > 0 ? (
        <ObjectList
          label={`Objects of context ${number}`}
          objects={context.objects}
          counts={context.objectCounts}
          selected={selected.value}
          onSelect={(id) => {
            selected.value = id;
          }}
        />
      ) : (
        <Empty title="No objects">Buffers, textures and programs appear here as the page makes them.</Empty>
      )}
    </section>
  );
}

/** The inspected page as it is now, or what keeps it from being recorded. */
export function LiveView({ recorder }: { recorder: Recorder }): VNode {
  const panel = usePanel();
  const { page, targets } = recorder;
  const status = page.status.value;
  const open = <Button onClick={() => panel.chooseAndOpen()}>Open a capture</Button>;
  const action = (label: string, act: () => Promise<void>): VNode => (
    <>
      <Button primary onClick={() => panel.attempt(act)}>
        {label}
      </Button>
      {open}
    </>
  );
  switch (status.kind) {
    case 'connecting':
      return (
        <Empty title="Connecting to the page…">
          If this lasts, let the page finish loading, or resume it if it is paused.
        </Empty>
      );
    case 'unsupported':
      return (
        <Empty title="This page can't be recorded" actions={open}>
          {status.reason}
        </Empty>
      );
    case 'off':
      return (
        <Empty
          title={`gltape is off for ${status.site}`}
          actions={action('Turn on and reload', () => page.setEnabled(true))}
        >
          The recorder has to be in place before the page's scripts run, so turning it on reloads the page. The browser
          may first ask you to let gltape into this site. Nothing leaves this machine.
        </Empty>
      );
    case 'needs-reload':
      return (
        <Empty title="Reload to start recording" actions={action('Reload', () => page.reload())}>
          gltape is on for {status.site}, but this page was loaded without the recorder.
        </Empty>
      );
  }
  const isEmpty = targets.value.length === 0;
  return (
    <div class="live">
      <p hidden={isEmpty || Boolean(recorder.progress.value)}>
        Press <b>Capture</b> to record the next frame and step through it. For a page that draws only once, tick{' '}
        <b>From reload</b> first.
      </p>
      {status.closedSites.length > 0 && (
        <section class="missed-workers" aria-label="Frames that are not recorded">
          <Notice tone="info">
            <div>
              <b>Not recorded.</b> The browser keeps gltape out of the frames from {status.closedSites.join(', ')}.
            </div>
            <Button onClick={() => panel.attempt(() => page.setEnabled(true))}>Allow them and reload</Button>
          </Notice>
        </section>
      )}
      <MissedWorkers page={page} workers={status.missedWorkers} access={status.workerAccess} />
      {isEmpty && (
        <Empty title="No WebGL context yet" actions={open}>
          Contexts appear here as the page makes them. To record a page from its first call, tick <b>From reload</b> and
          press <b>Capture</b>.
        </Empty>
      )}
      {!isEmpty && <LivePlots recorder={recorder} />}
      <div class="context-cards">
        {targets.value
          .toSorted((a, b) => Number(a.context.lost) - Number(b.context.lost))
          .map((target) => (
            <ContextCard key={target.key} page={page} target={target} />
          ))}
      </div>
    </div>
  );
}
