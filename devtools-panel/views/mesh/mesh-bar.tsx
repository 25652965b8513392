import type { ComponentChildren, VNode } from 'preact';
import { mostInstances } from '../../../analysis/draws/draw-call.ts';
import type { DrawInspection } from '../../../analysis/mesh/inspection.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { clamp } from '../../model/work.ts';
import { useSession } from '../../ui/contexts.ts';
import { Checkbox, Divider, NumberBox, ToolButton } from '../../ui/controls.tsx';
import { primitiveNoun } from './figures.tsx';

interface CounterProps {
  label: string;
  value?: number;
  count: number;
  onChange(value: number): void;
}

function Counter({ label, value, count, onChange }: CounterProps): VNode {
  const title = label[0].toUpperCase() + label.slice(1);
  const step = (by: number) => (): void => onChange(clamp((value ?? -1) + by, 0, count - 1));
  return (
    <>
      <span class="figure">{title}</span>
      <ToolButton label={`Previous ${label}`} icon="previous" iconOnly disabled={!value} onClick={step(-1)} />
      <NumberBox
        label={title}
        value={value}
        min={0}
        max={count - 1}
        digits={String(count).length}
        onChange={onChange}
      />
      <ToolButton
        label={`Next ${label}`}
        hint={`Next of ${grouped(count)}`}
        icon="next"
        iconOnly
        disabled={(value ?? -1) >= count - 1}
        onClick={step(1)}
      />
    </>
  );
}

/** Chooses the sub-draw, the instance and the primitive. */
export function MeshBar({ inspection, children }: { inspection: DrawInspection; children: ComponentChildren }): VNode {
  const { inspector, meshLook } = useSession();
  const { subDraws } = inspection.draw;
  const { instance = 0, subDraw } = inspector.ask.value ?? {};
  const instances = mostInstances(subDraw === undefined ? subDraws : subDraws.slice(subDraw, subDraw + 1));
  const noun = primitiveNoun(inspection);
  return (
    <div class="bar plain wrapping">
      {subDraws.length > 1 && (
        <>
          <Counter
            label="sub-draw"
            value={subDraw}
            count={subDraws.length}
            onChange={(to) => inspector.choose({ subDraw: to, instance: 0 })}
          />
          <ToolButton
            label="All"
            hint="All sub-draws"
            pressed={subDraw === undefined}
            onClick={() => inspector.choose({ subDraw: undefined })}
          />
          <Divider />
        </>
      )}
      {instances > 1 && (
        <>
          <Counter
            label="instance"
            value={instance}
            count={instances}
            onChange={(to) => inspector.choose({ instance: to })}
          />
          <Divider />
        </>
      )}
      <Counter
        label={noun}
        value={inspector.selection.value.primitive}
        count={inspection.primitiveFlags.length}
        onChange={(to) => inspector.pickPrimitive(to)}
      />
      <Checkbox
        label="Hide later"
        hint={`Show the draw only up to the selected ${noun}`}
        value={meshLook.stopsAtSelection}
      />
      {children}
    </div>
  );
}
