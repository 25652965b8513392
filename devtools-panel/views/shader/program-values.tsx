import type { VNode } from 'preact';
import { heading } from '../../../analysis/state/rows/parts.ts';
import { inputRows, uniformRows } from '../../../analysis/state/rows/program.ts';
import type { ProgramObject } from '../../../core/state/model/objects.ts';
import { useSession } from '../../ui/contexts.ts';
import { Empty } from '../../ui/messages.tsx';
import { useBlockMembers } from '../../ui/use-block-members.ts';
import { ValueTree } from '../../ui/value-tree.tsx';

/** A program's attributes, uniforms and blocks, with their values just after a call. */
export function ProgramValues({ program, call }: { program: ProgramObject; call: number }): VNode {
  const { capture } = useSession();
  const { membersOf, isBehind } = useBlockMembers(program, call);
  const rows = [...uniformRows(capture, program, membersOf), ...heading('Attributes', inputRows(capture, program))];
  if (rows.length === 0) return <Empty title="No attributes or uniforms" />;
  return (
    <div class="view" aria-busy={isBehind}>
      <ValueTree label="Program values" rows={rows} />
    </div>
  );
}
