import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { DrawInspection } from '../../../analysis/mesh/inspection.ts';
import { useSession } from '../../ui/contexts.ts';
import { ToolButton } from '../../ui/controls.tsx';
import { Empty, Notice } from '../../ui/messages.tsx';
import { NoDraw } from '../../ui/no-draw.tsx';
import { Prose } from '../../ui/prose.tsx';
import { Split } from '../../ui/split.tsx';
import { type Size, useSize } from '../../ui/use-size.ts';
import { BufferView } from '../buffer/buffer-view.tsx';
import { Figures } from './figures.tsx';
import { MeshBar } from './mesh-bar.tsx';
import { MeshScenes } from './mesh-scenes.tsx';
import { SaveCsv } from './save-csv.tsx';
import { SelectionBar } from './selection-bar.tsx';
import { VertexTable } from './vertex-table.tsx';

const isCramped = ({ width, height }: Size): boolean => width < 700 && height < 420;

function Panes({ inspection, size }: { inspection: DrawInspection; size: Size }): VNode {
  const { showsTable } = useSession().meshLook;
  if (isCramped(size))
    return showsTable.value ? <VertexTable inspection={inspection} /> : <MeshScenes inspection={inspection} />;
  const isWide = size.width > size.height * 1.5 && size.height < 520;
  return (
    <Split id="mesh" label="Resize the 3D view" direction={isWide ? 'row' : 'column'} share={isWide ? 0.45 : 0.5}>
      <MeshScenes inspection={inspection} />
      <Split id="mesh-bytes" label="Resize the table" direction="row" share={0.5}>
        <VertexTable inspection={inspection} />
        {size.width >= 900 && size.height >= 600 && <BufferView />}
      </Split>
    </Split>
  );
}

export function MeshView(): VNode {
  const { inspector, meshLook } = useSession();
  const box = useRef<HTMLDivElement>(null);
  const size = useSize(box);
  useLayoutEffect(() => inspector.watch(), [inspector]);
  const ask = inspector.ask.value;
  const { asked, value: inspection, failure } = inspector.answer.result.value ?? {};
  return (
    <div class="view moment" ref={box} aria-busy={ask !== undefined && asked !== ask}>
      {!ask ? (
        <NoDraw />
      ) : failure ? (
        <Empty title="This draw can't be inspected">{failure}</Empty>
      ) : !inspection || !size ? (
        <Empty title="Reading the vertices…" />
      ) : (
        <>
          <MeshBar inspection={inspection}>
            <span class="mesh-modes">
              {isCramped(size) &&
                [false, true].map((table) => (
                  <ToolButton
                    key={String(table)}
                    label={table ? 'Table' : '3D'}
                    pressed={meshLook.showsTable.value === table}
                    onClick={() => {
                      meshLook.showsTable.value = table;
                    }}
                  />
                ))}
              <SaveCsv inspection={inspection} />
            </span>
          </MeshBar>
          <Figures inspection={inspection} isBrief={isCramped(size) && !meshLook.showsTable.value} />
          <div class="mesh-problems">
            {inspection.problems.map(({ severity, message }) => (
              <Notice key={message} tone={severity === 'error' ? 'error' : 'info'}>
                <Prose text={message} />
              </Notice>
            ))}
          </div>
          {inspection.vertices.length === 0 ? (
            <Empty title="No vertices">The draw's count is 0.</Empty>
          ) : (
            <>
              <Panes inspection={inspection} size={size} />
              <SelectionBar inspection={inspection} />
            </>
          )}
        </>
      )}
    </div>
  );
}
