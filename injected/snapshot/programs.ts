import * as GL from '../../core/api/gl.ts';
import { shaderTypeOf, uniformSetterOf } from '../../core/api/shader-types.ts';
import type { Argument } from '../../core/format/emit.ts';
import type { LateString } from '../../core/format/pools.ts';
import { elementName, type LinkReport } from '../../core/state/model/link-report.ts';
import type { FeedbackVaryings, Link, ProgramObject, ShaderObject } from '../../core/state/model/objects.ts';
import { reportLink } from '../tracking/link-report.ts';
import { lateReportOf } from '../tracking/pending-links.ts';
import { newId, trackedFor } from '../tracking/tracked.ts';
import type { ContextSnapshot } from './context-snapshot.ts';
import type { Prologue } from './prologue.ts';

/** The calls that give a program in use its uniforms. They go into the `state` section, since frames change them. */
export type UniformCalls = [name: string, ...args: Argument[]][];

function compile(out: Prologue, shader: number, source: string | null): void {
  if (source === null) return;
  out.call('shaderSource', shader, source);
  out.call('compileShader', shader);
}

export function writeShader({ out }: ContextSnapshot, { id, source, compiled }: ShaderObject): void {
  compile(out, id, compiled.value);
  if (source.value !== (compiled.value ?? '')) out.call('shaderSource', id, source.value);
}

function writeVaryings(out: Prologue, program: number, varyings: FeedbackVaryings | null): void {
  if (varyings) out.call('transformFeedbackVaryings', program, varyings.names, varyings.bufferMode);
}

/** Links from the sources and bindings as they were at the time. Gives the shaders that it leaves attached. */
function writeLink(
  snapshot: ContextSnapshot,
  program: ProgramObject,
  link: Link,
  report: LinkReport | LateString | null,
): number[] {
  const { out } = snapshot;
  const linked = link.shaders.map(({ shader, source }) => {
    if (snapshot.objects.has(shader) && shader.compiled.value === source) return { id: shader.id, passing: false };
    const id = out.create('shader', newId(), shader.type);
    compile(out, id, source);
    return { id, passing: true };
  });
  for (const { id } of linked) out.call('attachShader', program.id, id);
  for (const [name, index] of link.attributeBindings) out.call('bindAttribLocation', program.id, index, name);
  writeVaryings(out, program.id, link.varyings);
  out.callGiving(report, 'linkProgram', program.id);
  for (const { id, passing } of linked) {
    if (!program.shaders.some((shader) => shader.id === id)) out.call('detachShader', program.id, id);
    if (passing) out.delete('shader', id);
  }
  return linked.map(({ id }) => id);
}

function readUniforms(
  { out, borrowed: { gl } }: ContextSnapshot,
  program: ProgramObject,
  report: LinkReport,
): UniformCalls {
  const { handle } = trackedFor(program);
  const values = report.uniforms.flatMap(({ name, type, size }): UniformCalls => {
    const shape = shaderTypeOf(type);
    const components = shape.columns * shape.rows;
    const list = new (shape.base === 'float' ? Float32Array : shape.base === 'uint' ? Uint32Array : Int32Array)(
      size * components,
    );
    for (let element = 0; element < size; element++) {
      const location = gl.getUniformLocation(handle, elementName(name, element));
      // Built-in uniforms, such as gl_DepthRange, have no location.
      if (!location && element === 0) return [];
      const value = location && gl.getUniform(handle, location);
      list.set(typeof value === 'object' ? (value ?? []) : [value], element * components);
    }
    const id = newId();
    out.callGiving(id, 'getUniformLocation', program.id, name);
    return [[uniformSetterOf(shape), id, ...(shape.columns > 1 ? [false] : []), list]];
  });
  const bindings = report.blocks.map((_, block): UniformCalls[number] => [
    'uniformBlockBinding',
    program.id,
    block,
    gl.getActiveUniformBlockParameter(handle, block, GL.UNIFORM_BLOCK_BINDING),
  ]);
  return [...values, ...bindings];
}

/** Gives null for a program that can't be put in use. */
export function writeProgram(snapshot: ContextSnapshot, program: ProgramObject): UniformCalls | null {
  const { out, borrowed } = snapshot;
  const { id, link } = program;
  const { handle } = trackedFor(program);
  // A page that has not waited for a link has set none of its uniforms.
  const late = lateReportOf(handle);
  const report = link && !late ? reportLink(borrowed.context, handle) : null;
  const attached = link ? writeLink(snapshot, program, link, late ?? report) : [];
  for (const shader of program.shaders) if (!attached.includes(shader.id)) out.call('attachShader', id, shader.id);
  for (const [name, { value }] of program.attributeBindings) {
    if (link?.attributeBindings.get(name) !== value) out.call('bindAttribLocation', id, value, name);
  }
  if (program.varyings.value !== link?.varyings) writeVaryings(out, id, program.varyings.value);
  return report?.linked ? readUniforms(snapshot, program, report) : null;
}

/** Links a program from new shaders, which go away when they are detached. Gives their ids. */
export function linkFrom(out: Prologue, program: number, vertex: string, fragment: string): number[] {
  const shaders = [vertex, fragment].map((source, n) => {
    const shader = out.create('shader', newId(), n === 0 ? GL.VERTEX_SHADER : GL.FRAGMENT_SHADER);
    compile(out, shader, source);
    out.call('attachShader', program, shader);
    out.delete('shader', shader);
    return shader;
  });
  out.call('linkProgram', program);
  return shaders;
}

/** A program stays in use when its next link fails. To get there, it must first have linked. */
export function writeBrokenProgram(snapshot: ContextSnapshot, program: ProgramObject): void {
  const { out } = snapshot;
  const id = out.create('program', out.include(trackedFor(program)));
  const shaders = linkFrom(out, id, 'void main() { gl_Position = vec4(0.); }', 'void main() {}');
  out.call('useProgram', id);
  for (const shader of shaders) out.call('detachShader', id, shader);
  writeProgram(snapshot, program);
}
