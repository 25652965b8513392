import type { VNode } from 'preact';
import type { BufferChange, BufferReport, BufferTraffic } from '../../../analysis/buffers/buffer-report.ts';
import { enumName } from '../../../core/api/enum-names.ts';
import { SNAPSHOT } from '../../../core/format/capture.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { useSession } from '../../ui/contexts.ts';
import { CallLink } from '../../ui/tokens.tsx';

function uploadText(uploaded: number[]): string {
  const total = uploaded.reduce((sum, bytes) => sum + bytes, 0);
  const frames = uploaded.filter((bytes) => bytes > 0).length;
  if (frames === 0) return 'no uploads';
  const each = `${uploaded.every((bytes) => bytes === 0 || bytes === total / frames) ? '' : 'about '}${plural(Math.round(total / frames), 'byte')}`;
  // One frame can't tell a buffer that is filled once from one that is filled in every frame.
  if (uploaded.length === 1) return `${each} uploaded in the one frame captured`;
  if (frames === uploaded.length) return `${each} uploaded per frame`;
  return `${each} uploaded in ${frames > 1 ? 'each of ' : ''}${grouped(frames)} of ${plural(uploaded.length, 'frame')}`;
}

interface FactsProps {
  report: BufferReport;
  traffic: BufferTraffic;
  change?: BufferChange | null;
  onShow(offset: number): void;
}

function LastChange({
  change: { write, bytes, lengthBefore, ranges },
  onShow,
}: Pick<FactsProps, 'onShow'> & { change: BufferChange }): VNode {
  if (write.call === SNAPSHOT) return <span>written before the capture</span>;
  return (
    <span>
      <CallLink call={write.call} />{' '}
      {lengthBefore === 0 ? (
        'allocated it'
      ) : bytes === 0 ? (
        'changed no byte'
      ) : (
        <>
          changed{' '}
          <button type="button" class="link" title="Show the first of them" onClick={() => onShow(ranges[0].offset)}>
            {plural(bytes, 'byte')}
          </button>
        </>
      )}
    </span>
  );
}

export function BufferFacts({ report, traffic, change, onShow }: FactsProps): VNode {
  const { state } = useSession();
  return (
    <p class="buffer-facts">
      <b>{plural(report.byteLength, 'byte')}</b>
      {state.moment.value?.cursor.objects.get(report.buffer)?.deleted && <span>deleted</span>}
      {report.usage !== null && (
        <span>
          <code class="token-enum">{enumName(report.usage)}</code>, {uploadText(traffic.uploaded)}
        </span>
      )}
      {change && <LastChange change={change} onShow={onShow} />}
    </p>
  );
}
