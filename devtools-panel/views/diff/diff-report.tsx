import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { markedPicture } from '../../../analysis/diff/pictures.ts';
import type { PictureDifference } from '../../../analysis/diff/report.ts';
import { pictureSentence, renderersSentence, VALUE_GROUPS, verdictOf } from '../../../analysis/diff/summary.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Compared } from '../../model/comparison.ts';
import { DrawName } from '../../ui/draw-name.tsx';
import { Notice } from '../../ui/messages.tsx';
import { PictureCanvas } from '../../ui/picture-canvas.tsx';
import { CallLink } from '../../ui/tokens.tsx';
import { MachineLacks } from '../summary/machine-lacks.tsx';

const MOST_ENTRIES = 200;

function Line({ side, children }: { side: 'A' | 'B'; children: ComponentChildren }): VNode {
  return (
    <div class={`diff-line side-${side.toLowerCase()}`}>
      <b>{side}</b>
      <span>{children}</span>
    </div>
  );
}

function Group({ title, total, children }: { title: string; total: number; children: VNode[] }): VNode | null {
  if (total === 0) return null;
  return (
    <details open>
      <summary>
        {title} <span class="diff-note">{grouped(total)}</span>
      </summary>
      {children}
      {total > children.length && <p class="diff-note">{grouped(total - children.length)} more are not listed.</p>}
    </details>
  );
}

function Pictures({ difference }: { difference: PictureDifference }): VNode {
  const marked = useMemo(() => markedPicture(difference), [difference]);
  const pictures = [
    ['A', difference.a],
    ['B', difference.b],
    ['Differing pixels', marked],
  ] as const;
  return (
    <div class="diff-entry">
      {difference.name}: {pictureSentence(difference)}
      <div class="diff-pictures">
        {pictures.map(
          ([label, picture]) =>
            picture && (
              <figure key={label}>
                <PictureCanvas picture={picture} label={label} />
                <figcaption>{label}</figcaption>
              </figure>
            ),
        )}
      </div>
    </div>
  );
}

export function DiffReport({ difference, titles, isOwn }: Compared): VNode {
  const { calls, differingCalls, pictures } = difference;
  const callOfB = (call: number): VNode => (isOwn ? <CallLink call={call} /> : <span>call {call}</span>);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be in reach of the keyboard.
    <div class="diff" tabIndex={0}>
      <h2>{verdictOf(difference)}</h2>
      <p class="diff-note">
        A is {printable(titles[0])}, and B is {printable(titles[1])}. {printable(renderersSentence(difference) ?? '')}
      </p>
      <MachineLacks />
      {difference.caveats?.map((caveat) => (
        <Notice key={caveat} tone="warning">
          For B: {printable(caveat)}
        </Notice>
      ))}
      <Group title="Pictures" total={pictures.length}>
        {pictures.map((picture) => (
          <Pictures key={picture.name} difference={picture} />
        ))}
      </Group>
      {VALUE_GROUPS.map(([group, title]) => (
        <Group key={group} title={title} total={difference[group].length}>
          {difference[group].slice(0, MOST_ENTRIES).map(({ name, a, b, calls: [call], draws }) => (
            <div class="diff-entry" key={name}>
              {printable(name)}{' '}
              {!isOwn && (
                <span class="diff-note">
                  at <CallLink call={call} />
                  <DrawName call={call} lead=", " />
                  {draws > 1 && ` and in ${plural(draws - 1, 'more draw')}`}
                </span>
              )}
              <Line side="A">{printable(a)}</Line>
              <Line side="B">{printable(b)}</Line>
            </div>
          ))}
        </Group>
      ))}
      <Group title="Calls" total={differingCalls}>
        {calls.slice(0, MOST_ENTRIES).map(({ a, b, params }) => (
          <div class="diff-entry" key={`${a?.call} ${b?.call}`}>
            {a && (
              <Line side="A">
                <CallLink call={a.call} /> {a.text}
              </Line>
            )}
            {b && (
              <Line side="B">
                {callOfB(b.call)} {b.text} {params.length > 0 && <i>differs in {params.join(', ')}</i>}
              </Line>
            )}
          </div>
        ))}
      </Group>
    </div>
  );
}
