import type { VNode } from 'preact';
import { type BlockContents, blockValueRows } from '../../../analysis/state/rows/block-values.ts';
import { heading } from '../../../analysis/state/rows/parts.ts';
import { inputRows, uniformRows } from '../../../analysis/state/rows/program.ts';
import type { Row } from '../../../analysis/values/tree.ts';
import { drawInputs } from '../../../core/effects/draw-inputs.ts';
import type { ProgramObject } from '../../../core/state/model/objects.ts';
import { useSession } from '../../ui/contexts.ts';
import { Empty } from '../../ui/messages.tsx';
import { useAnswer } from '../../ui/use-answer.ts';
import { ValueTree } from '../../ui/value-tree.tsx';

/** A program's attributes, uniforms and blocks, with their values just after a call. */
export function ProgramValues({ program, call }: { program: ProgramObject; call: number }): VNode {
  const { capture } = useSession();
  const { link, owner } = program;
  const blocks = owner ? drawInputs(owner, link).blocks : [];
  const ranges = blocks.map(({ range: { buffer, offset }, length }) => buffer && { buffer: buffer.id, offset, length });
  const { value: contents, isBehind } = useAnswer(
    (service) =>
      Promise.all(
        ranges.map(async (range): Promise<BlockContents | undefined> => {
          if (!range) return undefined;
          const [bytes, { writes }] = await Promise.all([
            service.bufferBytes(range, call),
            service.bufferTraffic(range.buffer),
          ]);
          return { ...range, bytes, writes: writes.filter((write) => write.call <= call) };
        }),
      ),
    [program.id, call],
  );
  const members = (n: number): Row[] | undefined => {
    const read = isBehind ? undefined : contents?.[n];
    return read && blockValueRows(blocks[n].block, read);
  };
  const rows = [...uniformRows(capture, program, members), ...heading('Attributes', inputRows(capture, program))];
  if (rows.length === 0) return <Empty title="No attributes or uniforms" />;
  return (
    <div class="view" aria-busy={isBehind}>
      <ValueTree label="Program values" rows={rows} />
    </div>
  );
}
