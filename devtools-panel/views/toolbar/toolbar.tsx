import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { gatheredNotes } from '../../../analysis/calls/notes.ts';
import { plural } from '../../../core/text/numbers.ts';
import type { InspectedPage } from '../../model/host.ts';
import type { Session } from '../../model/session.ts';
import { usePanel } from '../../ui/contexts.ts';
import { Divider, Toggle, ToolButton } from '../../ui/controls.tsx';
import { withControl } from '../../ui/names.ts';
import { ProblemCounts } from '../problems/problems-view.tsx';
import { verdictOf } from '../summary/verdict.ts';
import { CaptureControls } from './capture-controls.tsx';
import { FlightButtons } from './flight-controls.tsx';
import { NameOrProgress } from './question-progress.tsx';

function SiteSwitch({ page }: { page: InspectedPage }): VNode | null {
  const panel = usePanel();
  const status = page.status.value;
  const isOff = status.kind === 'off';
  // The live view has a larger button for turning a site on.
  if (!('site' in status) || (isOff && !panel.shownSession.value)) return null;
  return (
    <ToolButton
      label={isOff ? 'Turn on and reload' : 'Turn off'}
      hint={`Turn gltape ${isOff ? 'on' : 'off'} for ${status.site}`}
      icon="power"
      iconOnly={!isOff}
      onClick={() => panel.attempt(() => page.setEnabled(isOff))}
    />
  );
}

/** Shown while the debugger is attached. The live view offers to attach it, beside the workers that need it. */
function WorkerSwitch({ page }: { page: InspectedPage }): VNode | null {
  const panel = usePanel();
  const status = page.status.value;
  if (status.kind !== 'on' || status.workerAccess.kind !== 'on') return null;
  return (
    <ToolButton
      label="Workers"
      hint={`Stop recording workers on ${status.site}, which takes the browser's debugging bar away`}
      pressed
      onClick={() => panel.attempt(() => page.setWorkersEnabled(false))}
    />
  );
}

function CaptureStatus({ session }: { session: Session }): VNode {
  const { prefersLive } = usePanel();
  const { replay, calls, capture, navigation } = session;
  const { icon, title, message } = verdictOf(replay);
  const errors = replay.errors.value;
  const notes = useMemo(() => gatheredNotes(capture), [capture]);
  const showSummary = (): void => {
    prefersLive.value = false;
    navigation.follow({ view: 'summary' });
  };
  const showErrors = (): void => {
    prefersLive.value = false;
    const [first] = errors.keys();
    navigation.follow({ call: first, view: 'call' });
    calls.setFilter({ kind: 'errors' });
  };
  return (
    <>
      <NameOrProgress session={session} />
      {errors.size > 0 && (
        <ToolButton
          label={plural(errors.size, 'GL error')}
          icon="error"
          hint="List the calls that GL refused"
          onClick={showErrors}
        />
      )}
      <ProblemCounts session={session} />
      {notes.length > 0 && (
        <ToolButton
          label={plural(notes.length, 'note')}
          icon="info"
          hint="Notes on how this was captured, and on anything that is missing"
          onClick={showSummary}
        />
      )}
      {replay.paused.value.length > 0 && (
        <ToolButton label="Resume" hint="Verify and check the capture after all" onClick={() => replay.resume()} />
      )}
      <span role="status" aria-label="Replay verdict">
        <ToolButton label={title} icon={icon} hint={message} onClick={showSummary} />
      </span>
    </>
  );
}

export function Toolbar(): VNode {
  const panel = usePanel();
  const { recorder, prefersLive } = panel;
  const session = panel.session.value;
  const iconOnly = Boolean(recorder);
  return (
    <div class="bar main-bar">
      {recorder && <CaptureControls recorder={recorder} />}
      {recorder && <FlightButtons recorder={recorder} />}
      <div class="cluster">
        <ToolButton
          label="Open"
          icon="open"
          iconOnly={iconOnly}
          hint={`Open a capture (${withControl('O')})`}
          onClick={() => panel.chooseAndOpen()}
        />
        <ToolButton
          label="Save"
          icon="save"
          iconOnly={iconOnly}
          hint={`Save the capture (${withControl('S')})`}
          disabled={!session}
          onClick={() => panel.save()}
        />
        {recorder && <Divider />}
        {recorder && session && (
          <Toggle
            label="Live page"
            icon="page"
            hint="Switch between the capture and the page's contexts as they are now"
            value={prefersLive}
          />
        )}
        {recorder && <WorkerSwitch page={recorder.page} />}
        {recorder && <SiteSwitch page={recorder.page} />}
      </div>
      {session && (
        <div class="cluster capture-status">
          <CaptureStatus session={session} />
        </div>
      )}
    </div>
  );
}
