import type { VNode } from 'preact';
import { outputsOf, type UsedImage } from '../../../analysis/images/draw-images.ts';
import type { Paint } from '../../../analysis/images/paint-targets.ts';
import { objectName } from '../../../analysis/mesh/problems.ts';
import { nonDefaultSettings } from '../../../analysis/state/rows/settings.ts';
import { effectOf } from '../../../core/effects/effect-of.ts';
import { type Resource, type ResourceKind, texelsOf } from '../../../core/effects/resources.ts';
import { factsAt } from '../../../core/state/image-ref.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { Moment } from '../../model/state-follower.ts';
import { pruneRows } from '../../model/value-lines.ts';
import { useSession } from '../../ui/contexts.ts';
import { Link, ObjectLink } from '../../ui/tokens.tsx';
import { ValueTree } from '../../ui/value-tree.tsx';
import { Fact } from './fact.tsx';
import { ImageLinks } from './image-links.tsx';

export function SettingFacts({ moment, paint }: { moment: Moment; paint: Paint }): VNode {
  const { capture } = useSession();
  const size = paint.target && factsAt(moment.cursor, paint.target);
  const rows = nonDefaultSettings(capture.call(moment.call).fn, moment.state as ContextState, size);
  return (
    <Fact title="State" to={{ view: 'state' }}>
      {rows.length > 0 ? (
        <ValueTree label="State that is not the default" rows={rows} />
      ) : (
        <p class="token-note">The defaults</p>
      )}
    </Fact>
  );
}

/** Changes that no row of the bound state shows. */
const WHOLE_OBJECT: ResourceKind[] = ['creation', 'deletion', 'source', 'compilation', 'linkInputs', 'link'];

function imagesAmong(written: Resource[], { cursor, context }: Moment, isPaint: boolean): UsedImage[] {
  const texels = written.filter(({ kind }) => kind === 'texels' || kind === 'storage');
  if (!isPaint) {
    return [...new Set(texels.map(({ object }) => object))]
      .map((object) => ({ role: cursor.objects.get(object)?.kind ?? 'color', image: { context, object } }))
      .filter(({ image }) => factsAt(cursor, image));
  }
  return outputsOf(cursor, context).filter(({ image }) => {
    const own = texelsOf(image);
    return texels.some(
      ({ object, index, piece = own.piece }) => object === own.object && index === own.index && piece === own.piece,
    );
  });
}

/** The images and buffers that the selected call writes, and the state that it sets. */
export function ChangeFacts({ moment }: { moment: Moment }): VNode {
  const session = useSession();
  const { capture, replay } = session;
  const { call, cursor } = moment;
  // A call that writes contents leaves the bindings as they were, so the state after it serves.
  const { writes } = replay.errors.value.has(call) ? { writes: [] } : effectOf(capture.call(call), cursor);
  const isPaint = session.paintAt(call) !== undefined;
  const images = imagesAmong(
    writes.map(({ resource }) => resource),
    moment,
    isPaint,
  );
  const buffers = writes.filter(({ resource }) => resource.kind === 'bytes');
  const remade = writes.filter(({ resource }) => WHOLE_OBJECT.includes(resource.kind));
  const objects = [...new Set(remade.map(({ resource }) => resource.object))]
    .flatMap((id) => capture.ref(id) ?? [])
    .filter(({ kind }) => kind !== 'uniformLocation');
  const rows = pruneRows(moment.rows, ({ changed }) => changed === true, false);
  return (
    <Fact
      title={isPaint ? 'Writes to' : 'Changes'}
      to={{ view: images.length > 0 ? 'images' : 'state', image: isPaint ? undefined : images[0]?.image }}
    >
      {images.length > 0 && <ImageLinks images={images} moment={moment} />}
      {buffers.map(({ resource: { object: buffer }, range }, n) => (
        <p key={n}>
          The bytes of{' '}
          <Link to={{ view: 'buffer', bytes: { buffer, offset: range?.offset } }}>{objectName(capture, buffer)}</Link>
        </p>
      ))}
      {objects.map((object) => (
        <p key={object.id}>
          <ObjectLink object={object} />
        </p>
      ))}
      {rows.length > 0 && <ValueTree label="Changed state" rows={rows} />}
      {images.length + buffers.length + objects.length + rows.length === 0 && (
        <p class="token-note">No image, buffer or bound state</p>
      )}
    </Fact>
  );
}
