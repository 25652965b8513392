import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { DrawInspection } from '../../../analysis/mesh/inspection.ts';
import { rowPages } from '../../../analysis/mesh/table/columns.ts';
import { meshCsv } from '../../../analysis/mesh/table/csv.ts';
import { download } from '../../model/files.ts';
import { usePanel, useSession } from '../../ui/contexts.ts';
import { ToolButton } from '../../ui/controls.tsx';

export function SaveCsv({ inspection }: { inspection: DrawInspection }): VNode {
  const { replay } = useSession();
  const panel = usePanel();
  const isSaving = useSignal(false);
  const save = async (): Promise<void> => {
    isSaving.value = true;
    await panel.attempt(async () => {
      const parts: string[] = [];
      const pages = rowPages(
        { vertexRows: (...args) => replay.ask((service) => service.vertexRows(...args)) },
        inspection,
      );
      for await (const part of meshCsv(inspection, pages)) parts.push(part);
      download(new Blob(parts), `call-${inspection.ask.call}.csv`);
    });
    isSaving.value = false;
  };
  return (
    <ToolButton
      label="Save as CSV"
      icon={isSaving.value ? 'busy' : 'save'}
      iconOnly
      disabled={isSaving.value}
      onClick={save}
    />
  );
}
