import type { VNode } from 'preact';
import type { InspectedPage, MissedWorker, WorkerAccess } from '../../model/host.ts';
import { usePanel } from '../../ui/contexts.ts';
import { Button } from '../../ui/controls.tsx';
import { Notice } from '../../ui/messages.tsx';
import { useHighlight } from './use-highlight.ts';

const PAGE_API = 'Load recorder.js in the worker, and call gltape.capture() there.';
const TITLES = { dedicated: 'Worker', shared: 'Shared worker', service: 'Service worker' };

function reasonFor(access: WorkerAccess): string {
  switch (access.kind) {
    case 'on':
      return 'A worker that started before gltape could reach it needs a reload of the page.';
    case 'off':
      return "Reaching a worker takes the browser's debugger, so the browser shows a bar while this panel is open.";
    case 'dismissed':
      return "The browser's debugging bar was cancelled, and gltape needs the debugger to reach a worker.";
    case 'refused':
      return `The browser would not let gltape attach its debugger: ${access.reason}`;
    case 'unavailable':
      return `This browser gives extensions no way into a worker. ${PAGE_API}`;
  }
}

function WorkerLine({ page, worker }: { page: InspectedPage; worker: MissedWorker }): VNode {
  return (
    <li title={worker.url} {...useHighlight(page, { worker: worker.url })}>
      {TITLES[worker.kind]}
      {worker.hasCanvas && ' with a canvas'}: {worker.url}
    </li>
  );
}

interface Props {
  page: InspectedPage;
  workers: MissedWorker[];
  access: WorkerAccess;
}

/** The workers that a capture would leave out, why, and what to do. */
export function MissedWorkers({ page, workers, access }: Props): VNode | null {
  const panel = usePanel();
  if (workers.length === 0) return null;
  const dedicated = workers.filter(({ kind }) => kind === 'dedicated');
  const others = workers.filter(({ kind }) => kind !== 'dedicated');
  const listOf = (some: MissedWorker[]): VNode => (
    <ul>
      {some.map((worker) => (
        <WorkerLine key={worker.kind + worker.url} page={page} worker={worker} />
      ))}
    </ul>
  );
  const isOn = access.kind === 'on';
  return (
    <section class="missed-workers" aria-label="Workers that are not recorded">
      {dedicated.length > 0 && (
        <Notice tone={dedicated.some(({ hasCanvas }) => hasCanvas) ? 'warning' : 'info'}>
          <div>
            <b>Not recorded.</b> {reasonFor(access)}
            {listOf(dedicated)}
          </div>
          {access.kind !== 'unavailable' && (
            <Button onClick={() => panel.attempt(() => (isOn ? page.reload() : page.setWorkersEnabled(true)))}>
              {isOn ? 'Reload' : 'Record workers and reload'}
            </Button>
          )}
        </Notice>
      )}
      {others.length > 0 && (
        <Notice tone="info">
          <div>
            <b>Not recorded.</b> gltape stays out of a worker when other tabs may use it. {PAGE_API}
            {listOf(others)}
          </div>
        </Notice>
      )}
    </section>
  );
}
