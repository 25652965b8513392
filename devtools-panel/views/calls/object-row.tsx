import type { VNode } from 'preact';
import type { Section } from '../../../analysis/calls/outline.ts';
import { drawCallOf, mostInstances } from '../../../analysis/draws/draw-call.ts';
import { partsOfDraw, subjectOf } from '../../../analysis/subjects/subjects.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Session } from '../../model/session.ts';
import { Link } from '../../ui/tokens.tsx';
import type { RenderedRow } from '../../ui/virtual-tree.tsx';
import { CallMark } from '../edits/call-switch.tsx';
import { ProblemMark, WhyButton } from '../problems/why-button.tsx';

const PARTS_SHOWN = 8;
const UNNAMED: Record<string, string | undefined> = { clear: 'Clear', copy: 'Copy' };

/** The objects of a batch: under a filter those that fit it, and the clicked one first. */
function batchNames(session: Session, call: number, isActive: boolean): VNode {
  const { capture, calls, navigation } = session;
  const all = partsOfDraw(capture, call);
  const found = calls.partsFound(call);
  const clicked = navigation.call.value === call ? navigation.part.value : undefined;
  const own = all.findLast(({ place }) =>
    place.row === undefined ? (place.instance ?? 0) <= (clicked?.instance ?? -1) : place.row <= (clicked?.row ?? -1),
  );
  const listed = (found.length > 0 ? found : all).slice(0, PARTS_SHOWN);
  const isOwn = ({ place }: (typeof all)[number]): boolean =>
    place.row === own?.place.row && place.instance === own?.place.instance;
  const shown = own ? [own, ...listed.filter((part) => !isOwn(part))] : listed;
  return (
    <>
      <span class="token-note">Batch of {grouped(all.length)}: </span>
      {shown.map(({ subject, place }, n) => (
        <span key={n} class={own && n === 0 ? 'chosen' : undefined}>
          {n > 0 && ', '}
          <Link to={{ call, part: place }} tabbable={isActive}>
            {printable(subject.object ?? 'unnamed')}
          </Link>
        </span>
      ))}
      {shown.length < all.length && ', …'}
    </>
  );
}

/** A draw by what it is of, a clear or a blit, or the calls after a pass's last. */
export function objectRow(session: Session, { first, last, draws }: Section, isActive: boolean): RenderedRow {
  const { capture, problems, replay } = session;
  const { category, name } = capture.tape.functionAt(capture.positionOf(last));
  const isPaint = !!session.paintAt(last);
  const { object, material, geometry, path } = (draws > 0 && subjectOf(capture, last)) || {};
  const instances = draws > 0 ? mostInstances(drawCallOf(capture.call(last)).subDraws) : 1;
  const isBatch = draws === 1 && partsOfDraw(capture, last).length > 1;
  const notes = [
    object !== undefined && material !== undefined && printable(material),
    instances > 1 && `×${grouped(instances)}`,
    draws > 1 && plural(draws, 'draw'),
    !isPaint && plural(last - first + 1, 'call'),
  ];
  const hint = Object.entries({ Path: path?.join(' › '), Material: material, Geometry: geometry })
    .flatMap(([label, text]) => (text === undefined ? [] : `${label}: ${printable(text)}`))
    .join('\n');
  const errors = replay.countErrors(first, last);
  const marks = problems.marks.value;
  let marked = last;
  while (marks.size > 0 && marked > first && (marks.get(marked)?.finding.severity ?? 'advice') === 'advice') marked--;
  return {
    class: draws > 0 ? 'section drawn' : 'section minor',
    gutter: <span class="gutter">{isPaint && last}</span>,
    content: (
      <>
        <span class="line" title={hint || undefined}>
          {isBatch ? (
            batchNames(session, last, isActive)
          ) : (
            <>
              <span class="name">
                {printable(object ?? material ?? (isPaint ? (UNNAMED[category] ?? name) : 'Other calls'))}
              </span>{' '}
              <span class="token-note">{notes.filter(Boolean).join(', ')}</span>
            </>
          )}
        </span>
        {draws === 1 && <CallMark call={last} tabbable={isActive} />}
        {draws > 0 && <WhyButton call={last} isShort tabbable={isActive} />}
        <ProblemMark call={marked} />
        {errors > 0 && <span class="tag error">{plural(errors, 'error')}</span>}
      </>
    ),
  };
}
