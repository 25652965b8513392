import type { VNode } from 'preact';
import { type DrawInspection, PRIMITIVE } from '../../../analysis/mesh/inspection.ts';
import { enumName } from '../../../core/api/enum-names.ts';
import * as GL from '../../../core/api/gl.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { useSession } from '../../ui/contexts.ts';
import { Link } from '../../ui/tokens.tsx';

function Setting({ text, setAt }: { text: string; setAt: number }): VNode {
  return setAt < 0 ? (
    <span>{text}</span>
  ) : (
    <Link to={{ call: setAt }} hint={`Set at call ${setAt}`}>
      {text}
    </Link>
  );
}

/** How many triangles face each way. Pressing one hides those triangles. */
export function FacingLegend({ inspection }: { inspection: DrawInspection }): VNode | null {
  const { hidden } = useSession().meshLook;
  const { corners, clipPositions, figures, setup } = inspection;
  if (corners < 3 || !clipPositions) return null;
  const { frontFace, cullFace } = setup;
  const kept = (face: number, count: number): number =>
    cullFace && cullFace.value !== (face === GL.FRONT ? GL.BACK : GL.FRONT) ? 0 : count;
  const counts = { front: kept(GL.FRONT, figures.front), back: kept(GL.BACK, figures.back), culled: figures.culled };
  return (
    <div class="mesh-legend">
      {(['front', 'back', 'culled'] as const).map((face) => (
        <button
          key={face}
          type="button"
          class={`face-${face}`}
          aria-pressed={!(hidden.value & PRIMITIVE[face])}
          title={`Show or hide the ${face} faces`}
          onClick={() => {
            hidden.value ^= PRIMITIVE[face];
          }}
        >
          {grouped(counts[face])} {face}
        </button>
      ))}
      <Setting text={`front is ${enumName(frontFace.value)}`} setAt={frontFace.setAt} />
      {cullFace ? (
        <Setting text={`culls ${enumName(cullFace.value)}`} setAt={cullFace.setAt} />
      ) : (
        <span>no culling</span>
      )}
    </div>
  );
}
