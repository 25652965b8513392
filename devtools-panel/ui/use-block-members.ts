import { type BlockContents, blockValueRows } from '../../analysis/state/rows/block-values.ts';
import type { Row } from '../../analysis/values/tree.ts';
import { drawInputs } from '../../core/effects/draw-inputs.ts';
import type { ProgramObject } from '../../core/state/model/objects.ts';
import { useAnswer } from './use-answer.ts';

/** The members of each of a program's uniform blocks, with their values just after a call. */
export function useBlockMembers(
  program: ProgramObject | null | undefined,
  call: number,
): { membersOf(block: number): Row[] | undefined; isBehind: boolean } {
  const blocks = program?.owner ? drawInputs(program.owner, program.link).blocks : [];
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
    [program?.id, blocks.length > 0 && call],
  );
  const membersOf = (n: number): Row[] | undefined => {
    const read = isBehind ? undefined : contents?.[n];
    return read && blockValueRows(blocks[n].block, read);
  };
  return { membersOf, isBehind: isBehind && blocks.length > 0 };
}
