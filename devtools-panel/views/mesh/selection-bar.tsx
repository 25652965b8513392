import type { VNode } from 'preact';
import { inputsOf, nameOfSlot } from '../../../analysis/draws/draw-setup.ts';
import { indexBytesOf, inputBytesOf } from '../../../analysis/mesh/addressing.ts';
import { type ByteRange, type DrawInspection, PRIMITIVE } from '../../../analysis/mesh/inspection.ts';
import { refText } from '../../../analysis/values/tokens.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { attributeColor } from '../../ui/attribute-color.ts';
import { useSession } from '../../ui/contexts.ts';
import { Link } from '../../ui/tokens.tsx';
import { primitiveNoun } from './figures.tsx';

function BytesLink({ name, range, color }: { name: string; range: ByteRange | null; color?: string }): VNode | null {
  const ref = useSession().capture.ref(range?.buffer ?? 0);
  if (!range || !ref) return null;
  const { buffer, offset, length } = range;
  return (
    <span style={{ '--accent': color }}>
      <Link to={{ view: 'buffer', bytes: { buffer, offset } }} hint={`${length} bytes of ${refText(ref)}`}>
        {printable(name)} at {grouped(offset)}
      </Link>
    </span>
  );
}

/** Says what is selected, and leads to its bytes. */
export function SelectionBar({ inspection }: { inspection: DrawInspection }): VNode {
  const { inspector } = useSession();
  const { primitive } = inspector.selection.value;
  const { vertices, primitiveFlags, setup } = inspection;
  const [row] = inspector.selectedRows.value;
  const noun = primitiveNoun(inspection);
  const traits = Object.entries(PRIMITIVE).filter(([, bit]) => primitiveFlags[primitive ?? -1] & bit);
  return (
    <div class="mesh-selection" role="status" aria-label="Selection">
      {row === undefined && (
        <span class="token-note">Pick a {noun} here or on the canvas, or a row, to find its bytes.</span>
      )}
      {row !== undefined && primitive !== undefined && (
        <span>
          <b>
            {noun[0].toUpperCase() + noun.slice(1)} {primitive}
          </b>{' '}
          of vertices{' '}
          {inspector
            .rowsOf(primitive)
            .map((corner) => vertices[corner])
            .join(', ')}
          {traits.length > 0 && <span class="token-note"> ({traits.map(([name]) => name).join(', ')})</span>}
        </span>
      )}
      {row !== undefined && (
        <>
          <b>{Number.isNaN(vertices[row]) ? `Row ${row}` : `Vertex ${vertices[row]}`}</b>
          <BytesLink name="index" range={indexBytesOf(inspection, row)} />
          {inputsOf(setup).map((slot) => (
            <BytesLink
              key={slot.location}
              name={nameOfSlot(slot)}
              range={inputBytesOf(inspection, slot, row)}
              color={attributeColor(slot.location)}
            />
          ))}
        </>
      )}
    </div>
  );
}
