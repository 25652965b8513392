import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { exportInSteps } from '../../../analysis/export/page.ts';
import { TRIM_SECONDS, trimSentences } from '../../../analysis/trim/trimmed.ts';
import type { Capture } from '../../../core/format/capture.ts';
import { openCapture } from '../../../core/format/container/open.ts';
import { nextTask, runInSlices } from '../../../core/steps/slices.ts';
import { plural } from '../../../core/text/numbers.ts';
import type { Asker } from '../../../replay/service/remote-replay.ts';
import { download, saveCapture, stemOf } from '../../model/files.ts';
import { Cancelled } from '../../model/slow-questions.ts';
import { usePanel, useSession } from '../../ui/contexts.ts';
import { Button } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Notice } from '../../ui/messages.tsx';

const withoutEdits = (count: number): string =>
  `The panel's ${plural(count, 'edit')} ${count === 1 ? 'is' : 'are'} left out: this has the page's own calls.`;

async function savePage(capture: Capture, name: string, remarks: string[], { signal, report }: Asker): Promise<void> {
  const pieces: string[] = [];
  const onPause = (done: number): void => report({ doing: 'Exporting', done });
  await nextTask();
  for (const piece of await runInSlices(exportInSteps(capture, undefined, remarks), { signal, onPause })) {
    pieces.push(piece);
    report({ doing: 'Exporting' });
    await nextTask();
    signal.throwIfAborted();
  }
  download(new Blob(pieces), `${name}.html`);
}

function ExportButton({ label, name, open }: { label: string; name: string; open(): Capture }): VNode {
  const panel = usePanel();
  const { replay, edits } = useSession();
  const isBusy = useSignal(false);
  const save = async (): Promise<void> => {
    if (isBusy.value) return;
    isBusy.value = true;
    const { length } = edits.list.value;
    const remarks = length > 0 ? [withoutEdits(length)] : [];
    await panel.attempt(() =>
      replay.slow
        .watch('foreground', async (asker) => savePage(open(), name, remarks, asker))
        .catch((error) => {
          if (!(error instanceof Cancelled)) throw error;
        }),
    );
    isBusy.value = false;
  };
  return <Button onClick={save}>{isBusy.value ? 'Exporting…' : label}</Button>;
}

function Trim(): VNode {
  const panel = usePanel();
  const { file, name, navigation, replay, trimming } = useSession();
  const call = navigation.call.value;
  const { isBusy, failure, result } = trimming.outcome.value;
  const trim = (): unknown =>
    isBusy ||
    trimming.run(async () => ({
      ...(await replay.ask((service) => service.trim({ call, seconds: TRIM_SECONDS }))),
      from: call,
    }));
  const stem = `${stemOf(name)}-call-${result?.from}`;
  return (
    <>
      <div class="share-actions">
        {call < 0 ? 'Select a call first.' : <Button onClick={trim}>Trim to call {call}</Button>}
        <span role="status">
          {isBusy && (
            <>
              <Icon name="busy" /> Trying the picture without each call…
            </>
          )}
        </span>
      </div>
      {failure && <Notice tone="error">{failure}</Notice>}
      {result && (
        <>
          <Notice tone="info">
            Trimmed to call {result.from}. {trimSentences(result, file.size).join(' ')}
          </Notice>
          {result.caveats && <Notice tone="warning">{result.caveats.join(' ')}</Notice>}
          <div class="share-actions">
            <Button primary onClick={() => saveCapture(new Blob([result.file]), stem)}>
              Save the trim
            </Button>
            <ExportButton label="Export the trim" name={stem} open={() => openCapture(result.file)} />
            <Button onClick={() => panel.open(new Blob([result.file]), `${stem}.gltape`)}>Open the trim</Button>
          </div>
        </>
      )}
    </>
  );
}

export function ShareView(): VNode {
  const { capture, name, edits } = useSession();
  const { length } = edits.list.value;
  return (
    <div class="summary share">
      {length > 0 && (
        <Notice tone="warning">
          A trim or an export has the page's own calls, without your {plural(length, 'edit')}.
        </Notice>
      )}
      <h2>Trim</h2>
      <p>Keep only what the picture at the selected call depends on.</p>
      <Trim />
      <h2>Export</h2>
      <p>One HTML file of plain WebGL code that draws the same pixels, for a browser's or a driver's bug tracker.</p>
      <div class="share-actions">
        <ExportButton label="Export as HTML" name={stemOf(name)} open={() => capture} />
      </div>
      <p class="share-caution">Captures and exports hold the page's shaders, meshes, textures and addresses.</p>
    </div>
  );
}
