import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Edit } from '../../analysis/values/edit.ts';
import {
  changedSettingsText,
  choicesOf,
  type Editable,
  editedSetting,
  parseNumbers,
  parseSetting,
  settingEdit,
  settingText,
  shapeOf,
} from '../../analysis/values/editable.ts';
import { textOf } from '../../analysis/values/tokens.ts';
import type { Row } from '../../analysis/values/tree.ts';
import { enumName } from '../../core/api/enum-names.ts';
import type { SettingValue } from '../../core/api/settings.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { printable } from '../../core/text/printable.ts';
import type { Session } from '../model/session.ts';
import { messageOf } from '../model/work.ts';
import { useSession } from './contexts.ts';
import { Icon, type IconName } from './icon.tsx';

/** How one value is edited at the selected call. */
interface Field {
  name: string;
  text: string;
  /** Set while an edit has changed it. */
  undo?(): void;
  /** A switch has one, which is taken at once. */
  choices?: string[];
  /** A uniform can be changed for this draw or for all. */
  hasScope?: boolean;
  isForAll?: boolean;
  /** Throws a sentence when the text is no such value. */
  apply(text: string, forAll: boolean): void;
}

function settingField({ edits }: Session, state: ContextState, call: number, pname: number): Field {
  const [name, original] = [enumName(pname), state.setting(pname) as SettingValue];
  const value = editedSetting(state, edits.list.value, call, pname);
  const [text, options] = [settingText(pname, value), choicesOf(pname)];
  const set = (to: SettingValue): void => {
    const edit = settingEdit(state, edits.list.value, call, pname, to);
    if (JSON.stringify(edit) === JSON.stringify(settingEdit(state, [], call, pname, original))) edits.undo(edit);
    else edits.add(edit, `${changedSettingsText(state, [edit], call, pname)} at call ${call}`);
  };
  const undo = (): void => {
    try {
      set(original);
    } catch {
      // The others that its function sets are refused with the old value, so they go back too.
      edits.undo(settingEdit(state, [], call, pname, original));
    }
  };
  return {
    name,
    text,
    undo: text === settingText(pname, original) ? undefined : undo,
    choices: typeof value === 'boolean' ? [String(!value)] : options?.map((option) => settingText(pname, option)),
    apply: (typed) =>
      set(options?.find((option) => settingText(pname, option) === typed) ?? parseSetting(typed, original)),
  };
}

function fieldOf(session: Session, target: Editable, row: Row): Field | undefined {
  const { edits, capture } = session;
  const { state, call = -1 } = session.state.moment.value ?? {};
  if (!state) return undefined;
  if (target.kind === 'setting') return session.paintAt(call) && settingField(session, state, call, target.pname);
  const isDraw = call >= 0 && capture.tape.functionAt(capture.positionOf(call)).category === 'draw';
  if (target.kind === 'member' && !isDraw) return undefined;
  const hasScope = target.kind === 'uniform' && isDraw && state.program.value?.id === target.program;
  const editWith = (values: number[], forAll: boolean): Edit =>
    target.kind === 'member'
      ? { ...target, values, call }
      : { ...target, values, call: hasScope && !forAll ? call : undefined };
  const made = (edits.find(editWith([], false)) ?? edits.find(editWith([], true)))?.edit;
  const [name, [count, base]] = [printable(target.name), shapeOf(target)];
  const textFor = (values: number[]): string => (count > 1 ? `[${values.join(', ')}]` : String(values[0]));
  const shown = textOf(base === 'sampler' ? row.value.slice(1, 2) : row.value);
  const isForAll = hasScope && made?.kind === 'uniform' && made.call === undefined;
  return {
    name,
    hasScope,
    isForAll,
    text: made && 'values' in made ? textFor(made.values) : shown,
    undo: made && (() => edits.undo(made)),
    apply(typed, forAll) {
      const values = parseNumbers(typed, count, base);
      if (base === 'sampler' && values[0] >= state.units.length)
        throw new RangeError(`WebGL refuses this: the texture units go from 0 to ${state.units.length - 1}.`);
      const edit = editWith(values, forAll);
      const where = 'call' in edit && edit.call !== undefined ? `at call ${call}` : "in all of its program's draws";
      if (forAll || isForAll) edits.undo(editWith([], !forAll));
      edits.add(edit, `${name} is ${textFor(values)} ${where}`);
    },
  };
}

function Form({ field, close }: { field: Field; close(): void }): VNode {
  const form = useRef<HTMLFormElement>(null);
  const problem = useSignal('');
  useLayoutEffect(() => {
    const control = form.current?.elements[0] as HTMLInputElement | HTMLSelectElement;
    control.value = field.text;
    control.focus();
    if (control instanceof HTMLInputElement) control.select();
  }, []);
  const apply = (): boolean => {
    const data = new FormData(form.current as HTMLFormElement);
    try {
      field.apply(String(data.get('value')), data.has('all'));
      problem.value = '';
      return true;
    } catch (error) {
      problem.value = messageOf(error);
      return false;
    }
  };
  const label = `New value of ${field.name}`;
  return (
    <form
      ref={form}
      class="value-form"
      onDblClick={(event) => event.stopPropagation()}
      onKeyDown={(event) => {
        event.stopPropagation();
        if (event.key === 'Escape') close();
      }}
      onSubmit={(event) => {
        event.preventDefault();
        if (apply()) close();
      }}
    >
      {field.choices ? (
        <select name="value" aria-label={label} onChange={apply}>
          {field.choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input
          name="value"
          type="text"
          aria-label={label}
          aria-invalid={!!problem.value}
          spellcheck={false}
          autocomplete="off"
        />
      )}
      {field.hasScope && (
        <label class="field">
          <input type="checkbox" name="all" defaultChecked={field.isForAll} />
          All draws
        </label>
      )}
      <button type="submit" class="tool-button">
        Apply
      </button>
      {problem.value && <p role="alert">{problem.value}</p>}
    </form>
  );
}

export function RowButton(props: { label: string; icon: IconName; tabbable: boolean; onClick(): void }): VNode {
  return (
    <button
      type="button"
      class="row-button"
      aria-label={props.label}
      title={props.label}
      tabIndex={props.tabbable ? 0 : -1}
      onDblClick={(event) => event.stopPropagation()}
      onClick={(event) => {
        event.stopPropagation();
        props.onClick();
      }}
    >
      <Icon name={props.icon} />
    </button>
  );
}

/** Follows a value in a tree: the pencil, the form that it opens, and the edited value with its undo. */
export function ValueEditor({
  row,
  target,
  tabbable,
}: {
  row: Row;
  target: Editable;
  tabbable: boolean;
}): VNode | null {
  const box = useRef<HTMLSpanElement>(null);
  const isOpen = useSignal(false);
  const field = fieldOf(useSession(), target, row);
  if (!field) return null;
  const close = (): void => {
    isOpen.value = false;
    box.current?.closest<HTMLElement>('[role=tree]')?.focus({ preventScroll: true });
  };
  const start = (): void => {
    if (field.choices?.length === 1) field.apply(field.choices[0], false);
    else isOpen.value = !isOpen.value;
  };
  return (
    <span class="value-editor" ref={box}>
      {field.undo && <span class="edited-value">→ {field.text}</span>}
      <RowButton label={`Edit ${field.name}`} icon="edit" tabbable={tabbable} onClick={start} />
      {field.undo && <RowButton label={`Undo ${field.name}`} icon="reset" tabbable={tabbable} onClick={field.undo} />}
      {isOpen.value && <Form field={field} close={close} />}
    </span>
  );
}
