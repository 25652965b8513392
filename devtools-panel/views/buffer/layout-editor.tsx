import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { BufferReport } from '../../../analysis/buffers/buffer-report.ts';
import { objectName } from '../../../analysis/mesh/problems.ts';
import { layoutText } from '../../model/buffer/typed-layout.ts';
import { useSession } from '../../ui/contexts.ts';
import { ToolButton } from '../../ui/controls.tsx';
import { CallLink } from '../../ui/tokens.tsx';
import { useBufferSettings } from './settings.ts';

/** Undefined goes back to the inferred layout. */
function useTyping(buffer: number): (text: string | undefined) => void {
  const { typedLayouts } = useBufferSettings();
  return (text) => {
    const layouts = new Map(typedLayouts.value);
    if (text === undefined) layouts.delete(buffer);
    else layouts.set(buffer, text);
    typedLayouts.value = layouts;
  };
}

export function LayoutEditor({ buffer, text, failure }: { buffer: number; text: string; failure?: string }): VNode {
  const type = useTyping(buffer);
  const id = useId();
  return (
    <div class="layout-editor">
      <textarea
        aria-label="Layout"
        aria-invalid={failure !== undefined}
        aria-describedby={id}
        placeholder="vec3 position, ubyte4 color normalized, pad 4"
        rows={1}
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => type(currentTarget.value)}
      />
      <p id={id} role="status" aria-label="Layout error">
        {failure}
      </p>
    </div>
  );
}

function Source({ report: { source, call } }: { report: BufferReport }): VNode {
  const { capture } = useSession();
  switch (source.kind) {
    case 'draw':
      return <>Layout of {source.call === call ? 'this draw' : <CallLink call={source.call} />}</>;
    case 'vertexArray':
    case 'program':
      return <>Layout of {source.id ? objectName(capture, source.id) : 'the default vertex array'}</>;
    case 'upload':
      return <>Uploaded as {source.type}</>;
    default:
      return <>No layout is known</>;
  }
}

/** Where the layout is from, and the way to one's own. */
export function LayoutSummary({ report, isTyped }: { report: BufferReport; isTyped: boolean }): VNode {
  const type = useTyping(report.buffer);
  const isEditing = useBufferSettings().typedLayouts.value.has(report.buffer);
  return (
    <>
      <span class="layout-source token-note">{isTyped ? 'Your layout' : <Source report={report} />}</span>
      <ToolButton
        label="Type a layout"
        hint={isEditing ? 'Go back to the inferred layout' : 'Type a layout, or paste a struct'}
        icon="edit"
        iconOnly
        pressed={isEditing}
        onClick={() => {
          type(isEditing ? undefined : layoutText(report.layout.fields));
          requestAnimationFrame(() => document.querySelector<HTMLElement>('.layout-editor textarea')?.focus());
        }}
      />
    </>
  );
}
