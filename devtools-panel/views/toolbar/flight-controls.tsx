import type { Signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { FLIGHT_RANGES, type FlightLoad, type FlightSettings, keyTest } from '../../../control/flight.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { SAVE_KEYS } from '../../model/flight-options.ts';
import type { Recorder } from '../../model/recorder.ts';
import { usePanel } from '../../ui/contexts.ts';
import { Button, Checkbox, Divider, NumberBox, Select, Toggle, ToolButton } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';

export function FlightButtons({ recorder }: { recorder: Recorder }): VNode {
  const panel = usePanel();
  const { flight } = recorder;
  const isArmed = Boolean(recorder.armed.value);
  return (
    <div class="cluster flight-buttons">
      <ToolButton
        label="Flight recorder"
        icon="history"
        hint={
          isArmed
            ? 'Disarm the flight recorder, and save nothing'
            : `Arm the flight recorder: keep the last ${flight.seconds.value} s, to save them after you have seen a glitch`
        }
        pressed={isArmed}
        disabled={!isArmed && !recorder.canCapture.value}
        onClick={() => (isArmed ? recorder.cancel() : panel.capture(flight.settings.value))}
      />
      <Toggle label="Flight recorder options" icon="options" iconOnly value={flight.areShown} />
      <Divider />
    </div>
  );
}

function Amount(props: { label: string; value: Signal<number>; range: readonly [number, number] }): VNode {
  const { label, value, range } = props;
  const onChange = (amount: number): void => {
    value.value = amount;
  };
  return <NumberBox label={label} value={value.value} min={Math.ceil(range[0])} max={range[1]} onChange={onChange} />;
}

export function FlightOptionsBar(): VNode | null {
  const { recorder } = usePanel();
  if (!recorder?.flight.areShown.value) return null;
  const { flight, armed } = recorder;
  return (
    <fieldset
      class="bar flight-options"
      aria-label="Flight recorder options"
      title={armed.value && 'Disarm the flight recorder to change its options'}
      disabled={Boolean(armed.value)}
    >
      <span class="field">
        The flight recorder keeps the last
        <Amount label="Seconds to keep" value={flight.seconds} range={FLIGHT_RANGES.seconds} />s within
        <Amount label="Memory budget in mebibytes" value={flight.megabytes} range={FLIGHT_RANGES.megabytes} />
        MiB
      </span>
      <Divider />
      <span class="field">
        Save on
        <Select
          label="Key that saves"
          value={flight.key.value}
          options={[...SAVE_KEYS.map((key) => [key, key] as const), ['', 'no key']]}
          onChange={(key) => {
            flight.key.value = key;
          }}
        />
      </span>
      <Checkbox label="Lost context" hint="Save when a context that has drawn is lost" value={flight.onContextLoss} />
      <span class="cluster">
        <Checkbox label="Frame slower than" hint="Save when the page stalls for this long" value={flight.onSlowFrame} />
        <Amount label="Slow frame in milliseconds" value={flight.slowFrameMs} range={FLIGHT_RANGES.slowFrameMs} />
        <span class="field">ms</span>
      </span>
    </fieldset>
  );
}

function instructions({ key, slowFrameMs, onContextLoss }: FlightSettings, hearsPage: boolean): string {
  const conditions = [slowFrameMs && `a frame over ${grouped(slowFrameMs)} ms`, onContextLoss && 'a lost context'];
  const automatic = conditions.filter(Boolean).join(' or ');
  const byHand = key ? `press ${key} ${hearsPage ? 'in the page or ' : ''}here` : 'press Save now';
  return `When you see the glitch, ${byHand}.${automatic && ` It also saves on ${automatic}.`}`;
}

/** Shown from arming until something saves the window. */
export function ArmedBar(props: { recorder: Recorder; settings: FlightSettings; held?: FlightLoad }): VNode {
  const { recorder, settings, held } = props;
  const { key } = settings;
  const hasHeld = useRef(false);
  hasHeld.current ||= held !== undefined;
  useEffect(() => {
    const isKey = key ? keyTest(key) : undefined;
    const onKeyDown = (event: KeyboardEvent): void => {
      if (!isKey?.(event)) return;
      event.preventDefault();
      recorder.page.finishCapture(`${key} was pressed`);
    };
    addEventListener('keydown', onKeyDown, true);
    return () => removeEventListener('keydown', onKeyDown, true);
  }, [recorder, key]);
  return (
    <div class="banner info armed">
      <Icon name="record" />
      <span role="status" aria-label="Capture progress">
        <b>Armed.</b> {instructions(settings, (recorder.target.value?.realm.kind ?? 'page') === 'page')}
      </span>
      <span class="held" role="timer" aria-label="Held by the flight recorder">
        {held
          ? `${held.seconds.toFixed(1)} s in ${grouped(Math.ceil(held.bytes / 2 ** 20))} MiB`
          : hasHeld.current
            ? 'What it held went with the last page'
            : 'Nothing drawn yet'}
      </span>
      <Button primary onClick={() => recorder.page.finishCapture('Save now was pressed')}>
        Save now
      </Button>
      <Button onClick={() => recorder.cancel()}>Disarm</Button>
    </div>
  );
}
