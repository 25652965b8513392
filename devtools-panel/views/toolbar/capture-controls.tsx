import type { VNode } from 'preact';
import { plural } from '../../../core/text/numbers.ts';
import type { CaptureTarget, Progress, Recorder } from '../../model/recorder.ts';
import { usePanel } from '../../ui/contexts.ts';
import { Button, Checkbox, Divider, NumberBox, Select, ToolButton } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { contextTitle, withControl } from '../../ui/names.ts';
import { ArmedBar } from './flight-controls.tsx';

const MAX_FRAMES = 1_000_000;

/** With fewer textures and programs, leaving some out saves no time that matters. */
const MANY_OBJECTS = 100;

const hasManyObjects = (targets: CaptureTarget[]): boolean =>
  targets.some(
    ({ context: { objectCounts } }) => (objectCounts.texture ?? 0) + (objectCounts.program ?? 0) >= MANY_OBJECTS,
  );

function targetTitle({ number, realm, context }: CaptureTarget): string {
  const file = /^(?:https?|file):[^?#]*\/([^/?#]+)/.exec(realm.url)?.[1];
  const place = file ? `${realm.kind} ${file}` : `a ${realm.kind}`;
  return contextTitle(number, context) + (realm.kind === 'page' ? '' : ` in ${place}`);
}

export function CaptureControls({ recorder }: { recorder: Recorder }): VNode {
  const panel = usePanel();
  const { frames, targets, target, fromReload } = recorder;
  const what = `the ${fromReload.value ? 'first' : 'next'} ${frames.value === 1 ? 'frame' : plural(frames.value, 'frame')}`;
  return (
    <div class="cluster">
      <ToolButton
        label="Capture"
        icon="record"
        hint={`${fromReload.value ? 'Reload and capture' : 'Capture'} ${what} (${withControl('E')})`}
        disabled={!recorder.canCapture.value}
        onClick={() => panel.capture()}
      />
      <span class="field">
        <NumberBox
          label="Frames"
          value={frames.value}
          min={1}
          max={MAX_FRAMES}
          onChange={(count) => {
            frames.value = count;
          }}
        />
        {frames.value === 1 ? 'frame' : 'frames'}
      </span>
      <Checkbox label="From reload" hint="Reload the page, and record from its first call" value={fromReload} />
      <Checkbox label="Stacks" hint="Record each call's JavaScript stack, which is slower" value={recorder.stacks} />
      {(recorder.usedOnly.value || hasManyObjects(targets.value)) && (
        <Checkbox
          label="Used only"
          hint="Leave out the textures and programs that the frames do not use, which is quicker"
          value={recorder.usedOnly}
        />
      )}
      {targets.value.length > 1 && (
        <Select
          label="Context to capture"
          value={target.value?.key ?? ''}
          disabled={fromReload.value || Boolean(recorder.progress.value)}
          options={[['', 'All contexts'], ...targets.value.map((each) => [each.key, targetTitle(each)] as const)]}
          onChange={(key) => {
            recorder.targetKey.value = key;
          }}
        />
      )}
      <Divider />
    </div>
  );
}

function progressText(progress: Progress): string {
  switch (progress.phase) {
    case 'reloading':
      return 'Reloading the page…';
    case 'waiting':
      return 'Waiting for the page to draw. If it draws only on demand, interact with it now.';
    case 'recording':
      return `Recording: ${plural(progress.frames, 'frame')}, ${plural(progress.calls, 'call')}`;
    case 'saving':
      return 'Saving the last seconds…';
    case 'transferring':
      return `Fetching the capture from the page: ${Math.floor((100 * progress.done) / progress.total)}%`;
    case 'packing':
      return `Packing the capture: ${Math.round((100 * progress.done) / Math.max(1, progress.total))}%`;
  }
}

/** Shown from the press of Capture until the file is open. */
export function ProgressBar(): VNode | null {
  const panel = usePanel();
  const { recorder, opening, opened } = panel;
  const progress = recorder?.progress.value;
  if (!progress && !opening.value) return null;
  const armed = recorder?.armed.value;
  if (armed && (progress?.phase === 'waiting' || progress?.phase === 'recording')) {
    return (
      <ArmedBar
        recorder={recorder}
        settings={armed}
        held={progress.phase === 'recording' ? progress.held : undefined}
      />
    );
  }
  return (
    <div class="banner info">
      <Icon name="busy" />
      <span role="status" aria-label="Capture progress">
        {progress ? progressText(progress) : `Opening ${opening.value}: ${opened.value}%`}
      </span>
      {progress?.phase === 'recording' && (
        <Button primary onClick={() => recorder?.page.finishCapture()}>
          Stop
        </Button>
      )}
      <Button onClick={() => (progress ? recorder?.cancel() : panel.cancelOpening())}>Cancel</Button>
    </div>
  );
}
