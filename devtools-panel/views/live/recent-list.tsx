import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { byteSize, plural } from '../../../core/text/numbers.ts';
import type { Recent, RecentCapture } from '../../model/recent.ts';
import { usePanel } from '../../ui/contexts.ts';
import { Button, ToolButton } from '../../ui/controls.tsx';

/** The end of the page's path, since all captures of a site have much the same file name. */
function pageOf({ name, url = '' }: RecentCapture): string {
  const address = URL.parse(url);
  return address?.host
    ? (address.pathname.split('/').findLast((part) => part && part !== 'index.html') ?? address.host)
    : name;
}

function timeOf(savedAt: number): string {
  const date = new Date(savedAt);
  const isToday = date.toDateString() === new Date().toDateString();
  return isToday ? date.toLocaleTimeString() : date.toLocaleString([], { dateStyle: 'short', timeStyle: 'short' });
}

function Entry({ capture }: { capture: RecentCapture }): VNode {
  const panel = usePanel();
  const { name, url, savedAt, file } = capture;
  return (
    <button
      type="button"
      class="tool-button"
      title={`Open ${name} (${byteSize(file.size)})${url ? `, of ${url}` : ''}`}
      onClick={() => panel.open(file, name)}
    >
      <span class="link">{pageOf(capture)}</span> <time>{timeOf(savedAt)}</time>
    </button>
  );
}

export function RecentList({ recent }: { recent: Recent }): VNode | null {
  const panel = usePanel();
  useEffect(() => void recent.refresh().catch(() => {}), [recent]);
  const isAsking = useSignal(false);
  const captures = recent.captures.value;
  if (captures.length === 0) return null;
  return (
    <section class="recent" aria-label="Recent captures">
      <h2>Recent captures</h2>
      <ul>
        {captures.map((capture) => (
          <li key={capture.savedAt}>
            <Entry capture={capture} />
          </li>
        ))}
      </ul>
      {isAsking.value && (
        <Button
          primary
          onClick={() => {
            isAsking.value = false;
            panel.attempt(() => recent.clear());
          }}
        >
          Delete {plural(captures.length, 'capture')} for good
        </Button>
      )}
      <ToolButton
        label={isAsking.value ? 'Keep' : 'Clear'}
        hint={isAsking.value ? 'Delete nothing' : 'Delete these captures from this machine'}
        onClick={() => {
          isAsking.value = !isAsking.value;
        }}
      />
    </section>
  );
}
