// Names buffers, targets, textures and programs after the draws that use them.

import * as GL from '../../core/api/gl.ts';
import { shaderTypeOf } from '../../core/api/shader-types.ts';
import { cached } from '../../core/collections/cached.ts';
import type { FramebufferObject, Link } from '../../core/state/model/objects.ts';
import { type Candidates, derivedNameOf, proposeNames } from '../tracking/derived-names.ts';
import { attributesOf } from '../tracking/link-report.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { isLinkPending } from '../tracking/pending-links.ts';
import { trackedOf } from '../tracking/stamps.ts';
import { trackedFor } from '../tracking/tracked.ts';
import type { Inputs, PaintNames } from './adapter.ts';

const attributesByLink = new WeakMap<Link, Map<number, string>>();

/** The names of the attributes that the program in use reads, by location. */
function activeAttributes({ gl, state }: LiveContext): Map<number, string> {
  const program = state.program.value;
  if (!program?.link || program.deleted || isLinkPending(program)) return new Map();
  return cached(attributesByLink, program.link, () => {
    const { handle } = trackedFor(program);
    const names = new Map<number, string>();
    if (!gl.getProgramParameter(handle, GL.LINK_STATUS)) return names;
    for (const { name, type, location } of attributesOf(gl, handle)) {
      for (let column = 0; location >= 0 && column < shaderTypeOf(type).columns; column++)
        names.set(location + column, name);
    }
    return names;
  });
}

const bufferNames = (owners: (string | undefined)[], holds: string, all: string): Candidates =>
  [...owners, 'Shared'].flatMap((owner) => (owner ? [`${owner} ${holds}`, `${owner} ${all}`] : [undefined, undefined]));

function nameBuffers(context: LiveContext, names: PaintNames, isIndexed: boolean): void {
  const { object, geometry, hasNamedGeometry } = names;
  const { attributes, elementBuffer } = context.state.vertexArray.value;
  const user = object?.name ?? 'Pass';
  const owners = [hasNamedGeometry ? geometry : user, geometry];
  for (const [location, name] of activeAttributes(context)) {
    const { enabled, pointer, divisor } = attributes[location];
    if (!enabled.value) continue;
    const isPerInstance = divisor.value > 0;
    proposeNames(
      pointer.buffer,
      isPerInstance ? bufferNames([user, geometry], name, 'instances') : bufferNames(owners, name, 'vertices'),
    );
  }
  if (isIndexed) proposeNames(elementBuffer.value, bufferNames(owners, 'indices', 'indices'));
}

export function nameInputs(context: LiveContext, names: PaintNames, isIndexed: boolean): void {
  nameBuffers(context, names, isIndexed);
  const inputs: Inputs = {
    program: (material, type) => proposeNames(context.state.program.value, [material, type]),
    texture(handle, name, role, user = names.material ?? names.object?.name) {
      // An engine lends each material's textures to its shadow's material.
      if (names.castsShadow) return;
      const texture = typeof handle === 'object' && handle ? trackedOf(handle)?.model : undefined;
      proposeNames(texture, [name, user && `${user} ${role}`, `Shared ${role}`]);
    },
  };
  names.nameInputs?.(inputs);
}

function suffixOf(point: number): string {
  if (point === GL.DEPTH_ATTACHMENT || point === GL.DEPTH_STENCIL_ATTACHMENT) return ' depth';
  if (point === GL.STENCIL_ATTACHMENT) return ' stencil';
  return point === GL.COLOR_ATTACHMENT0 ? '' : ` color ${point - GL.COLOR_ATTACHMENT0}`;
}

export function nameTarget(framebuffer: FramebufferObject, name: string): void {
  if (framebuffer.id === 0) return;
  proposeNames(framebuffer, [name, 'Shared target'], 'written');
  const depth = framebuffer.attachments.get(GL.DEPTH_ATTACHMENT)?.value?.object;
  for (const [point, { value }] of framebuffer.attachments) {
    if (point === GL.STENCIL_ATTACHMENT && value?.object === depth) continue;
    proposeNames(value?.object, [name + suffixOf(point), `Shared target${suffixOf(point)}`], 'written');
  }
}

/** A blit from a multisampled target holds the same picture. */
export function nameResolve({ state }: LiveContext): void {
  const source = state.readFramebuffer.value;
  const name = derivedNameOf(source);
  const isMultisampled = [...source.attachments.values()].some(
    ({ value }) => value?.object.kind === 'renderbuffer' && value.object.storage.value?.samples,
  );
  if (name && isMultisampled) nameTarget(state.drawFramebuffer.value, name);
}
