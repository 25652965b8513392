import { batch } from '@preact/signals';
import { callTokens } from '../../../analysis/calls/calls.ts';
import type { Section } from '../../../analysis/calls/outline.ts';
import { refText } from '../../../analysis/values/tokens.ts';
import { plural } from '../../../core/text/numbers.ts';
import type { Session } from '../../model/session.ts';
import { clamp } from '../../model/work.ts';
import { Icon } from '../../ui/icon.tsx';
import { Tokens } from '../../ui/tokens.tsx';
import type { TreeRows } from '../../ui/tree.tsx';
import type { RenderedRow } from '../../ui/virtual-tree.tsx';
import { CallMark } from '../edits/call-switch.tsx';

import { ProblemMark, WhyButton } from '../problems/why-button.tsx';
import { objectRow } from './object-row.tsx';

export function callTreeRows(session: Session): TreeRows {
  const { calls, navigation } = session;
  const { sections, sectionOf } = calls.listing;
  const rows = calls.rows.value;
  const active = calls.rowOf(navigation.call.value);
  return {
    count: rows.length,
    active,
    itemAt(row) {
      const section = calls.sectionAt(row);
      return section
        ? { depth: section.depth, expanded: calls.isOpenHeading(row) }
        : { depth: sections[sectionOf[rows[row]]].depth + 1 };
    },
    select: (row) =>
      batch(() => {
        const section = calls.sectionAt(row);
        session.stepTo(section?.last ?? rows[row]);
        if (!section) return;
        calls.pickedSection.value = ~rows[row];
        const [found] = section.kind === 'object' ? calls.partsFound(section.last) : [];
        if (found) navigation.select({ part: found.place });
      }),
    setExpanded: (row, expanded) => calls.setExpanded([~rows[row]], expanded),
    // An open heading stands for its last call, so stopping there would make the picture jump ahead and back.
    rowAfterMove(distance) {
      const from = active >= 0 ? active : calls.rowsUpTo(navigation.call.value) - (distance > 0 ? 1 : 0);
      let row = clamp(from + distance, 0, rows.length - 1);
      while (distance < 0 && row > 0 && calls.isOpenHeading(row)) row--;
      while (calls.isOpenHeading(row)) row++;
      return row;
    },
  };
}

function headingRow({ name, first, last, draws, destination }: Section, errors: number): RenderedRow {
  return {
    class: 'section',
    gutter: <span class="gutter" />,
    content: (
      <>
        <span class="line">
          <span class="name">{name}</span>{' '}
          <span class="token-note">
            {plural(last - first + 1, 'call')}, {plural(draws, 'draw')}
            {destination && `, to ${destination}`}
          </span>
        </span>
        {errors > 0 && <span class="tag error">{plural(errors, 'error')}</span>}
      </>
    ),
  };
}

function callRow(session: Session, call: number, isActive: boolean): RenderedRow {
  const { capture } = session;
  const error = session.replay.errors.value.get(call);
  const paint = session.paintAt(call);
  const target = paint && capture.ref(paint.framebuffer);
  return {
    class: `${paint ? 'paint' : ''} ${error ? 'refused' : ''}`,
    gutter: <span class="gutter">{call}</span>,
    content: (
      <>
        {error && <Icon name="error" />}
        <span class="line">
          <Tokens tokens={callTokens(capture, call)} call={call} tabbable={isActive} />
        </span>
        <CallMark call={call} tabbable={isActive} />

        {capture.tape.functionAt(capture.positionOf(call)).category === 'draw' && (
          <WhyButton call={call} isShort tabbable={isActive} />
        )}
        <ProblemMark call={call} />
        {error && <span class="tag error">{error}</span>}
        {!error && target && (
          <span class="tag" title={`Goes to ${refText(target)}, not to the canvas`}>
            FBO
          </span>
        )}
        {session.contextOf(call) !== session.context.value && (
          <span class="tag" title={`Context ${session.contextOf(call)}`}>
            ctx {session.contextOf(call)}
          </span>
        )}
      </>
    ),
  };
}

export function renderCallRow(session: Session, row: number, isActive: boolean): RenderedRow {
  const section = session.calls.sectionAt(row);
  if (!section) return callRow(session, session.calls.rows.value[row], isActive);
  if (section.kind === 'object') return objectRow(session, section, isActive);
  return headingRow(section, session.replay.countErrors(section.first, section.last));
}
