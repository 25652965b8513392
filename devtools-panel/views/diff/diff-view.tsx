import type { VNode } from 'preact';
import { chooseFile } from '../../model/files.ts';
import { useSession } from '../../ui/contexts.ts';
import { Button, Divider, ToolButton } from '../../ui/controls.tsx';
import { Empty } from '../../ui/messages.tsx';
import { DiffReport } from './diff-report.tsx';

export function DiffView(): VNode {
  const { capture, comparison, name, navigation } = useSession();
  const call = navigation.call.value;
  const isDraw = call >= 0 && capture.call(call).fn.category === 'draw';
  const marked = comparison.marked.value;
  const { isBusy, failure, result } = comparison.outcome.value;
  const chooseOther = (): void => chooseFile((file) => comparison.withFile(name, file));
  return (
    <>
      <div class="bar wrapping">
        <ToolButton label="Compare with a capture…" icon="open" onClick={chooseOther} />
        <ToolButton
          label="Tolerant"
          hint="Leave out what two correct drivers may differ in"
          pressed={comparison.isTolerant.value}
          onClick={() => comparison.toggleTolerance()}
        />
        <Divider />
        <ToolButton
          label="Mark this draw"
          hint={isDraw ? 'Then select another draw to compare it with' : 'Select a draw first'}
          pressed={marked === call}
          disabled={!isDraw}
          onClick={() => {
            comparison.marked.value = marked === call ? undefined : call;
          }}
        />
        {marked !== undefined && (
          <ToolButton
            label={`Compare with call ${marked}`}
            hint={isDraw && marked !== call ? undefined : 'Select another draw first'}
            disabled={!isDraw || marked === call}
            onClick={() => comparison.ofDraws(marked, call)}
          />
        )}
      </div>
      {result ? (
        <DiffReport {...result} />
      ) : isBusy ? (
        <Empty title="Comparing…" />
      ) : (
        <Empty
          title={failure ? 'They could not be compared' : 'See what changed'}
          actions={<Button onClick={chooseOther}>Choose a capture…</Button>}
        >
          {failure ??
            'Compare this capture with another. Or mark a draw that works, select one that does not, and compare the two.'}
        </Empty>
      )}
    </>
  );
}
