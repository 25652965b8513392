import { type Signal, useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { clamp } from '../model/work.ts';
import { Icon, type IconName } from './icon.tsx';

interface ToolButtonProps {
  label: string;
  icon?: IconName;
  /** The tooltip, where it says more than the label. */
  hint?: string;
  iconOnly?: boolean;
  pressed?: boolean;
  disabled?: boolean;
  onClick(): void;
}

/** A disabled one keeps the focus, so that stepping to the end does not throw the keyboard out of the toolbar. */
export function ToolButton({ label, icon, hint, iconOnly, pressed, disabled, onClick }: ToolButtonProps): VNode {
  return (
    <button
      type="button"
      class="tool-button"
      aria-label={label}
      aria-pressed={pressed}
      aria-disabled={disabled}
      title={hint ?? label}
      onClick={() => disabled || onClick()}
    >
      {icon && <Icon name={icon} />}
      {!iconOnly && <span>{label}</span>}
    </button>
  );
}

/** A tool button that switches something on and off. */
export function Toggle({
  value,
  ...props
}: Omit<ToolButtonProps, 'pressed' | 'onClick'> & { value: Signal<boolean> }): VNode {
  const onClick = (): void => {
    value.value = !value.value;
  };
  return <ToolButton {...props} pressed={value.value} onClick={onClick} />;
}

export function Button(props: { primary?: boolean; onClick(): void; children: ComponentChildren }): VNode {
  return (
    <button type="button" class={props.primary ? 'button primary' : 'button'} onClick={() => props.onClick()}>
      {props.children}
    </button>
  );
}

export function Checkbox({ label, hint, value }: { label: string; hint: string; value: Signal<boolean> }): VNode {
  return (
    <label class="field" title={hint}>
      <input
        type="checkbox"
        checked={value.value}
        onChange={({ currentTarget }) => {
          value.value = currentTarget.checked;
        }}
      />
      {label}
    </label>
  );
}

interface SelectProps<Value extends string> {
  label: string;
  value: Value;
  options: (readonly [value: Value, title: string])[];
  disabled?: boolean;
  onChange(value: Value): void;
}

export function Select<Value extends string>({ label, value, options, disabled, onChange }: SelectProps<Value>): VNode {
  return (
    <select
      aria-label={label}
      title={label}
      value={value}
      disabled={disabled}
      onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}
    >
      {options.map(([option, title]) => (
        <option key={option} value={option}>
          {title}
        </option>
      ))}
    </select>
  );
}

export function FilterBox({
  label,
  value,
  onInput,
}: {
  label: string;
  value: string;
  onInput(text: string): void;
}): VNode {
  return (
    <label class="filter-box" title="Every word must fit; -word leaves out">
      <Icon name="filter" />
      <input
        type="search"
        aria-label={label}
        placeholder="Filter"
        spellcheck={false}
        value={value}
        onInput={({ currentTarget }) => onInput(currentTarget.value)}
      />
    </label>
  );
}

interface NumberBoxProps {
  label: string;
  value: number | undefined;
  min: number;
  max: number;
  /** How many digits it has room for, when it must not change its width. */
  digits?: number;
  onChange(value: number): void;
}

/** Passes on each whole number in range as it is typed. Anything else is put right on Enter, or on leaving the box. */
export function NumberBox({ label, value, min, max, digits, onChange }: NumberBoxProps): VNode {
  const draft = useSignal<string | undefined>(undefined);
  const settle = (): void => {
    if (draft.value) onChange(clamp(Math.round(Number(draft.value)), min, max));
    draft.value = undefined;
  };
  return (
    <input
      type="number"
      aria-label={label}
      title={label}
      min={min}
      max={max}
      value={draft.value ?? value ?? ''}
      style={{ width: `${Math.max(2, digits ?? String(value).length) + 2}ch` }}
      onInput={({ currentTarget: { value: text, valueAsNumber } }) => {
        const isValid = Number.isInteger(valueAsNumber) && valueAsNumber >= min && valueAsNumber <= max;
        draft.value = isValid ? undefined : text;
        if (isValid) onChange(valueAsNumber);
      }}
      onBlur={settle}
      onKeyDown={({ key }) => key === 'Enter' && settle()}
    />
  );
}

export const Divider = (): VNode => <span class="divider" />;
