import type { VNode } from 'preact';
import { type DrawCall, drawCallOf, mostInstances } from '../../../analysis/draws/draw-call.ts';
import { drawSetupOf, inputsOf as slotsOf } from '../../../analysis/draws/draw-setup.ts';
import { inputsOf, type UsedImage } from '../../../analysis/images/draw-images.ts';
import { objectName } from '../../../analysis/mesh/problems.ts';
import type { Subject } from '../../../analysis/subjects/subject.ts';
import { unitOfPart } from '../../../analysis/subjects/subjects.ts';
import { enumName } from '../../../core/api/enum-names.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Moment } from '../../model/state-follower.ts';
import { attributeColor } from '../../ui/attribute-color.ts';
import { useSession } from '../../ui/contexts.ts';
import { Link } from '../../ui/tokens.tsx';
import { Fact } from './fact.tsx';
import { ImageLinks } from './image-links.tsx';

function countText({ subDraws, mode, indexType, isMulti }: DrawCall): string {
  const count = subDraws.reduce((sum, each) => sum + each.count, 0);
  const [one, many] = indexType === null ? ['vertex', 'vertices'] : ['index', 'indices'];
  const instances = mostInstances(subDraws);
  return [
    `${grouped(count)} ${count === 1 ? one : many} as ${enumName(mode, 'mode')}`,
    isMulti && plural(subDraws.length, 'sub-draw'),
    subDraws.length > 0 && instances !== 1 && `${isMulti ? 'up to ' : ''}${plural(instances, 'instance')}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** A link to the bytes of each input, and of the indices. */
function ByteLinks({ state, draw }: { state: ContextState; draw: DrawCall }): VNode | null {
  const { capture } = useSession();
  const setup = drawSetupOf(state);
  const links = new Map<string, { buffer: number; color?: string }>();
  for (const { input, location, enabled, pointer } of slotsOf(setup)) {
    const name = input?.variable ?? `location ${location}`;
    if (enabled.value && pointer.buffer && !links.has(name))
      links.set(name, { buffer: pointer.buffer, color: attributeColor(location) });
  }
  const indices = draw.indexType === null ? 0 : setup.elementBuffer.value;
  const all = [...links, ...(indices ? [['indices', { buffer: indices, color: undefined }] as const] : [])];
  if (all.length === 0) return null;
  return (
    <p class="links">
      <span class="token-note">Bytes of</span>
      {all.map(([name, { buffer, color }], n) => (
        <span key={n} style={{ '--accent': color }}>
          <Link to={{ view: 'buffer', bytes: { buffer } }} hint={objectName(capture, buffer)}>
            {printable(name)}
          </Link>
        </span>
      ))}
    </p>
  );
}

function Shaders({ state, material }: { state: ContextState; material?: string }): VNode {
  const { capture, shaderStage } = useSession();
  const program = state.program.value;
  if (!program) return <p>No program is in use.</p>;
  return (
    <p class="links">
      {/* Materials share programs, so a program's own name may be another material's. */}
      {material === undefined ? <span>{objectName(capture, program.id)}</span> : <b>{printable(material)}</b>}
      {(['vertex', 'fragment'] as const).map((stage) => (
        <Link
          key={stage}
          to={{ view: 'shader' }}
          onFollow={() => {
            shaderStage.value = stage;
          }}
        >
          {stage} shader
        </Link>
      ))}
    </p>
  );
}

/** A batch fills the rest of its array of samplers with one texture. */
function withoutRepeats(images: UsedImage[]): UsedImage[] {
  const keyOf = ({ role, image }: UsedImage): string => `${role.replace(/\[\d+\]$/, '')} ${image?.object}`;
  return images.filter((each, n) => n === 0 || keyOf(each) !== keyOf(images[n - 1]));
}

/** What a draw is made from. */
export function DrawFacts({ moment, subject }: { moment: Moment; subject?: Subject }): VNode {
  const { capture, navigation } = useSession();
  const state = moment.state as ContextState;
  const draw = drawCallOf(capture.call(moment.call));
  const own =
    moment.call === navigation.call.value ? unitOfPart(capture, moment.call, navigation.part.value) : undefined;
  const textures = withoutRepeats(
    inputsOf(state, moment.context).filter(({ unit }) => own === undefined || unit === own),
  );
  return (
    <>
      <Fact title={subject?.material === undefined ? 'Shaders' : 'Material'} to={{ view: 'shader' }}>
        <Shaders state={state} material={subject?.material} />
      </Fact>
      <Fact title="Geometry" to={{ view: 'mesh' }}>
        <p class="links">
          {subject?.geometry !== undefined && <b>{printable(subject.geometry)}</b>}
          <span>{countText(draw)}</span>
        </p>
        <ByteLinks state={state} draw={draw} />
      </Fact>
      <Fact title="Textures" to={{ view: 'images', image: textures.find(({ image }) => image)?.image }}>
        {textures.length > 0 ? <ImageLinks images={textures} moment={moment} /> : <p class="token-note">None</p>}
      </Fact>
    </>
  );
}
