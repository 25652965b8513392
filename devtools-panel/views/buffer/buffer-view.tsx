import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { objectName } from '../../../analysis/mesh/problems.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import { printable } from '../../../core/text/printable.ts';
import { type BufferChoices, bufferChoicesAt } from '../../model/buffer/choices.ts';
import type { Form } from '../../model/buffer/sections.ts';
import type { Moment } from '../../model/state-follower.ts';
import { AtMoment } from '../../ui/at-moment.tsx';
import { useSession } from '../../ui/contexts.ts';
import { ToolButton } from '../../ui/controls.tsx';
import { Empty } from '../../ui/messages.tsx';
import { BufferDetails } from './buffer-details.tsx';
import { type List, useBufferSettings } from './settings.ts';

/** More than this are listed only while the picker has the focus, so that stepping stays quick. */
const MANY_BUFFERS = 200;
const MODES: [mode: Form | List, title: string, hint: string][] = [
  ['hex', 'Hex', 'The bytes, one vertex to a row'],
  ['table', 'Table', 'The values, under the layout'],
  ['writes', 'Writes', 'The calls that wrote this buffer'],
  ['draws', 'Draws', 'The draws that read this buffer'],
];

function BufferPicker({ choices: { wired, others }, shown }: { choices: BufferChoices; shown: number }): VNode {
  const { capture, navigation } = useSession();
  const hasFocus = useSignal(false);
  const listed = hasFocus.value || others.length <= MANY_BUFFERS ? others : [];
  const option = (id: number): VNode => (
    <option key={id} value={id}>
      {objectName(capture, id)}
      {wired.has(id) && ` – ${printable(wired.get(id)?.join(', ') ?? '')}`}
    </option>
  );
  return (
    <select
      aria-label="Buffer"
      title="Buffer"
      value={shown}
      onFocus={() => (hasFocus.value = true)}
      onBlur={() => (hasFocus.value = false)}
      onChange={({ currentTarget }) =>
        navigation.select({ bytes: { buffer: Number(currentTarget.value), isKept: true } })
      }
    >
      {wired.size > 0 && <optgroup label="Wired at this call">{[...wired.keys()].map(option)}</optgroup>}
      <optgroup label="Others">
        {(wired.has(shown) || listed.includes(shown) ? listed : [shown, ...listed]).map(option)}
      </optgroup>
    </select>
  );
}

function BufferAtMoment({ moment }: { moment: Moment }): VNode {
  const { navigation } = useSession();
  const { form, list } = useBufferSettings();
  const show = (mode: Form | List): void => {
    const isForm = mode === 'hex' || mode === 'table';
    if (isForm) form.value = mode;
    list.value = isForm ? undefined : mode;
  };
  // A link to a buffer leads to its bytes.
  useEffect(() => () => show(form.value), []);
  const choices = useMemo(() => bufferChoicesAt(moment.cursor, moment.state as ContextState, moment.call), [moment]);
  const { buffer: chosen, isKept = false } = navigation.bytes.value ?? {};
  const buffer = chosen ?? choices.likeliest;
  if (buffer === undefined) return <Empty title="No buffers at this call">Select a later call.</Empty>;
  return (
    <>
      <div class="bar plain buffer-bar">
        <BufferPicker choices={choices} shown={buffer} />
        <ToolButton
          label="Keep this buffer"
          hint="Keep this buffer when another call is selected"
          icon="pin"
          iconOnly
          pressed={isKept}
          onClick={() => navigation.select({ bytes: isKept ? undefined : { buffer, isKept: true } })}
        />
        <span class="subject" />
        {MODES.map(([id, title, hint]) => (
          <ToolButton
            key={id}
            label={title}
            hint={hint}
            pressed={(list.value ?? form.value) === id}
            onClick={() => show(id)}
          />
        ))}
      </div>
      <BufferDetails key={buffer} buffer={buffer} call={moment.call} />
    </>
  );
}

export function BufferView(): VNode {
  const { inspector } = useSession();
  useEffect(() => inspector.watch(), [inspector]);
  return <AtMoment>{(moment) => <BufferAtMoment moment={moment} />}</AtMoment>;
}
