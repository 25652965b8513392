import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { type AttributeSlot, componentsOfSlot, inputsOf, nameOfSlot } from '../../../analysis/draws/draw-setup.ts';
import type { DrawInspection } from '../../../analysis/mesh/inspection.ts';
import { printable } from '../../../core/text/printable.ts';
import { useSession } from '../../ui/contexts.ts';
import { Select } from '../../ui/controls.tsx';
import { Empty, Guard } from '../../ui/messages.tsx';
import { useAnswer } from '../../ui/use-answer.ts';
import { useSize } from '../../ui/use-size.ts';
import { FacingLegend } from './facing-legend.tsx';
import { MeshCanvas } from './scene/mesh-canvas.tsx';
import type { Palette, Scene } from './scene/renderer.ts';
import { inputSpace, outputSpace, type Space } from './scene/space.ts';

const FACE_NORMALS = 'of faces';
const ROOM_FOR_BOTH = 500;
/** These read well on either theme's stage. The legend has the same ones in mesh.css. */
const PALETTE: Palette = {
  plain: [0.42, 0.6, 0.85, 1],
  front: [0.5, 0.7, 0.98, 1],
  back: [0.98, 0.66, 0.3, 1],
  culled: [0.62, 0.6, 0.62, 1],
  normal: [0.1, 0.66, 0.35, 1],
};

function likelyPosition(inputs: AttributeSlot[]): AttributeSlot | undefined {
  const arrays = inputs.filter(({ enabled, divisor }) => enabled.value && divisor.value === 0);
  const named = (pattern: RegExp): AttributeSlot | undefined => arrays.find((slot) => pattern.test(nameOfSlot(slot)));
  return (
    named(/^(a_?|in_?)?(vertex_?)?pos(ition)?$/i) ??
    named(/pos|vert/i) ??
    arrays.find(({ pointer }) => pointer.size > 1) ??
    inputs[0]
  );
}

function useValues(inspection: DrawInspection, slot: AttributeSlot | undefined): Float32Array | undefined {
  const { value } = useAnswer(
    async (service) => ({
      inspection,
      slot,
      values: slot && (await service.attributeValues(inspection.ask, slot.location)),
    }),
    [inspection, slot],
  );
  return value?.inspection === inspection && value.slot === slot ? value.values : undefined;
}

/** Values from 0 to 1 are shown as they are, and others are stretched to fit. */
function asColors(values: Float32Array, components: number): Scene['colors'] {
  const step = Math.ceil(values.length / 40_000) * 4;
  let [low, high] = [0, 1];
  for (let at = 0; at < values.length; at += step) {
    for (const value of values.subarray(at, at + Math.min(components, 3))) {
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return { values, low: [0, 1, 2, 3].map((n) => (n < components ? low : 0)), range: new Array(4).fill(high - low) };
}

/** The mesh before and after the vertex shader. */
export function MeshScenes({ inspection }: { inspection: DrawInspection }): VNode {
  const { inspector, meshLook: look } = useSession();
  const box = useRef<HTMLDivElement>(null);
  const size = useSize(box);
  const inputs = inputsOf(inspection.setup);
  const named = (name: string): AttributeSlot | undefined => inputs.find((slot) => nameOfSlot(slot) === name);
  const position = named(look.position.value) ?? likelyPosition(inputs);
  const [color, normal] = [named(look.color.value), named(look.normals.value)];
  const [positions, colorValues, normalValues] = [
    useValues(inspection, position),
    useValues(inspection, color),
    useValues(inspection, normal),
  ];
  const { clipPositions, primitiveFlags } = inspection;
  const before = useMemo(() => positions && inputSpace(positions), [positions]);
  const after = useMemo(() => clipPositions && outputSpace(inspection, clipPositions), [inspection]);
  const colors = useMemo(() => color && colorValues && asColors(colorValues, componentsOfSlot(color)), [colorValues]);
  const selected = inspector.selection.value.primitive;
  const shown =
    look.stopsAtSelection.value && selected !== undefined
      ? Math.min(selected + 1, primitiveFlags.length)
      : primitiveFlags.length;
  const common = {
    inspection,
    style: look.style.value,
    hidden: look.hidden.value,
    colors,
    shown,
    palette: PALETTE,
  };
  const hasNormals = normal !== undefined || look.normals.value === FACE_NORMALS;
  const useScene = (space: Space | null | undefined, normals?: Float32Array): Scene | undefined =>
    useMemo(
      () => (space ? { ...common, space, normals: hasNormals ? (normals ?? 'faces') : undefined } : undefined),
      [...Object.values(common), space, normals, hasNormals],
    );
  const scenes = { before: useScene(before, normalValues), after: useScene(after) };
  const hasRoom = (size?.width ?? 0) >= ROOM_FOR_BOTH;
  const fitting = !after ? 'before' : !position ? 'after' : hasRoom ? 'both' : 'before';
  const stage = look.stage.value === 'auto' ? fitting : look.stage.value;
  const options = (prefix: string): [string, string][] =>
    inputs.map((slot) => [nameOfSlot(slot), prefix + printable(nameOfSlot(slot))]);

  return (
    <div class="view" ref={box}>
      <div class="bar plain wrapping">
        <Select
          label="Stage"
          value={stage}
          options={[
            ['both', 'Before and after'],
            ['before', 'Before'],
            ['after', 'After'],
          ]}
          onChange={(to) => {
            look.stage.value = to;
          }}
        />
        <Select
          label="Style"
          value={look.style.value}
          options={[
            ['solid', 'Solid'],
            ['wireframe', 'Wireframe'],
            ['points', 'Points'],
          ]}
          onChange={(to) => {
            look.style.value = to;
          }}
        />
        <Select
          label="Colour by"
          value={color ? look.color.value : ''}
          options={[['', 'Colour: facing'], ...options('Colour: ')]}
          onChange={(to) => {
            look.color.value = to;
          }}
        />
        <Select
          label="Normals"
          value={hasNormals ? look.normals.value : ''}
          options={[['', 'No normals'], [FACE_NORMALS, 'Normals of faces'], ...options('Normals: ')]}
          onChange={(to) => {
            look.normals.value = to;
          }}
        />
        {position && stage !== 'after' && (
          <Select
            label="Position"
            value={nameOfSlot(position)}
            options={options('Position: ')}
            onChange={(to) => {
              look.position.value = to;
            }}
          />
        )}
      </div>
      <div class="mesh-stages">
        <Guard>
          {size &&
            stage !== 'after' &&
            (scenes.before ? (
              <MeshCanvas label="Before the vertex shader" scene={scenes.before} />
            ) : (
              <div class="mesh-stage">
                {!position && (
                  <Empty title="No inputs">This draw reads no attribute. Look at it after the vertex shader.</Empty>
                )}
              </div>
            ))}
          {size &&
            stage !== 'before' &&
            (scenes.after ? (
              <MeshCanvas label="After the vertex shader" scene={scenes.after} />
            ) : (
              <div class="mesh-stage">
                <Empty title="No outputs">The vertex shader could not run. Look at the mesh before it.</Empty>
              </div>
            ))}
        </Guard>
      </div>
      <FacingLegend inspection={inspection} />
    </div>
  );
}
