import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { exportPage } from '../../../analysis/export/page.ts';
import { TRIM_SECONDS, trimSentences } from '../../../analysis/trim/trimmed.ts';
import type { Capture } from '../../../core/format/capture.ts';
import { openCapture } from '../../../core/format/container/open.ts';
import { nextTask } from '../../../core/steps/slices.ts';
import { download, saveCapture, stemOf } from '../../model/files.ts';
import { usePanel, useSession } from '../../ui/contexts.ts';
import { Button } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Notice } from '../../ui/messages.tsx';

async function savePage(capture: Capture, name: string): Promise<void> {
  const pieces: string[] = [];
  await nextTask();
  for (const piece of exportPage(capture)) {
    pieces.push(piece);
    await nextTask();
  }
  download(new Blob(pieces), `${name}.html`);
}

function ExportButton({ label, name, open }: { label: string; name: string; open(): Capture }): VNode {
  const panel = usePanel();
  const isBusy = useSignal(false);
  const save = async (): Promise<void> => {
    if (isBusy.value) return;
    isBusy.value = true;
    await panel.attempt(async () => savePage(open(), name));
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
  const { capture, name } = useSession();
  return (
    <div class="summary share">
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
