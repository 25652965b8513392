import { Fragment, type VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { infoOf } from '../../../analysis/calls/info.ts';
import { gatheredNotes } from '../../../analysis/calls/notes.ts';
import type { Ref } from '../../../core/format/capture.ts';
import type { ContextEntry } from '../../../core/format/manifest.ts';
import { byteSize, grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { useSession } from '../../ui/contexts.ts';
import { Icon } from '../../ui/icon.tsx';
import { Notice } from '../../ui/messages.tsx';
import { apiTitle } from '../../ui/names.ts';
import { CallLink, ObjectLink } from '../../ui/tokens.tsx';
import { MachineLacks } from './machine-lacks.tsx';
import { verdictOf } from './verdict.ts';

function contextText({ api, width, height, label, url, attributes }: Omit<ContextEntry, 'limits'>): string {
  const flags = Object.entries(attributes).flatMap(([name, value]) => (value === true ? [name] : []));
  return [label, apiTitle(api), `${width}×${height}`, ...flags, url && `in ${url}`].filter(Boolean).join(', ');
}

const MOST_LINKED = 100;

function NotedObjects({ objects }: { objects: Ref[] }): VNode {
  return (
    <div class="noted">
      {objects.slice(0, MOST_LINKED).map((object, n) => (
        <ObjectLink key={n} object={object} />
      ))}
      {objects.length > MOST_LINKED && <span>and {grouped(objects.length - MOST_LINKED)} more</span>}
    </div>
  );
}

export function SummaryView(): VNode {
  const { capture, file, name, replay } = useSession();
  const info = useMemo(() => infoOf(capture), [capture]);
  const notes = useMemo(() => gatheredNotes(capture), [capture]);
  const verification = replay.verification.value;
  const { icon, title, message } = verdictOf(replay);
  const isDifferent = verification?.verdict === 'differs' && !verification.close;
  const mismatches = isDifferent
    ? verification.mismatches.filter(({ kind, close }) => kind !== 'unsupported' && !close)
    : [];
  const recordedAt = new Date(info.recordedAt);
  const facts = [
    ['Holds', [plural(info.frames, 'frame'), plural(info.calls, 'call'), plural(info.draws, 'draw')].join(', ')],
    ...info.contexts.map((context) => [`Context ${context.id}`, contextText(context)]),
    ['Page', info.page.title],
    ['Address', info.page.url],
    ['Recorded', Number.isNaN(recordedAt.getTime()) ? info.recordedAt : recordedAt.toLocaleString()],
    ['Recorded in', info.page.userAgent],
    ['Recorded on', verification?.pageRenderer ?? ''],
    ['Replayed on', verification?.renderer ?? ''],
    ['File', `${name}, ${byteSize(file.size)}`],
  ].filter(([, value]) => value);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be in reach of the keyboard.
    <div class="summary" tabIndex={0}>
      <h2>
        <Icon name={icon} /> {title}
      </h2>
      <p>{printable(message)}</p>
      <MachineLacks />
      {mismatches.map((mismatch, n) => (
        <Notice key={n} tone="warning">
          {printable(mismatch.message)} <CallLink call={mismatch.call} />
        </Notice>
      ))}
      {verification?.verdict === 'differs' && (
        <p>
          To compare, use <b>Show the page's own picture</b> above the canvas.
        </p>
      )}
      {notes.length > 0 && <h2>Notes</h2>}
      {notes.map(({ message, objects }) => (
        <Notice key={message} tone={isDifferent ? 'warning' : 'info'}>
          {printable(message)}
          {objects.length > 0 && <NotedObjects objects={objects} />}
        </Notice>
      ))}
      <dl>
        {facts.map(([term, value]) => (
          <Fragment key={term}>
            <dt>{term}</dt>
            <dd>{printable(value)}</dd>
          </Fragment>
        ))}
      </dl>
    </div>
  );
}
