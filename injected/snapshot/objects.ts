import type { ObjectKind } from '../../core/api/table/kinds.ts';
import type { GlObject, ObjectOf } from '../../core/state/model/objects.ts';
import { trackedFor } from '../tracking/tracked.ts';
import { writeBuffer, writeFeedback, writeVertexArray } from './buffers.ts';
import type { ContextSnapshot } from './context-snapshot.ts';
import { writeFramebuffer, writeRenderbuffer } from './framebuffers.ts';
import { type UniformCalls, writeProgram, writeShader } from './programs.ts';
import type { Prologue } from './prologue.ts';
import { writeParameters, writeTexture } from './textures.ts';

type Writers = { [Kind in ObjectKind]?: (snapshot: ContextSnapshot, object: ObjectOf<Kind>) => unknown };

/** Each kind comes after those that it can hold. */
const WRITERS: Writers = {
  buffer: writeBuffer,
  texture: writeTexture,
  sampler: writeParameters,
  renderbuffer: writeRenderbuffer,
  shader: writeShader,
  program: writeProgram,
  sync: () => undefined,
  query({ out }, { id, target }) {
    // Asking for the result of a query that never ran is an error.
    if (target === 0) return;
    out.call('beginQuery', target, id);
    out.call('endQuery', target);
  },
  framebuffer: writeFramebuffer,
  vertexArray: writeVertexArray,
  transformFeedback: writeFeedback,
};

/** Gives the uniforms of each program that has any. */
export function writeObjects(snapshot: ContextSnapshot): Map<GlObject, UniformCalls> {
  const { out } = snapshot;
  const uniforms = new Map<GlObject, UniformCalls>();
  for (const [kind, write] of Object.entries(WRITERS)) {
    for (const object of snapshot.objects) {
      if (object.kind !== kind || object === snapshot.brokenProgram) continue;
      out.section('object', object);
      out.create(object.kind, out.include(trackedFor(object)), object.kind === 'shader' ? object.type : undefined);
      const calls = write(snapshot, object as never);
      if (Array.isArray(calls) && calls.length > 0) uniforms.set(object, calls);
    }
  }
  return uniforms;
}

export function writeUniforms(out: Prologue, uniforms: Map<GlObject, UniformCalls>): void {
  for (const [program, calls] of uniforms) {
    out.call('useProgram', program.id);
    for (const call of calls) out.call(...call);
  }
}
