import * as GL from '../../api/gl.ts';
import type { ContextState } from '../model/context-state.ts';
import type { LinkReport } from '../model/link-report.ts';
import type { ProgramObject, ShaderObject } from '../model/objects.ts';
import { put, slot, slots } from '../model/slot.ts';

/** A deleted shader or program still works while it is attached or in use. */
export function isAlive<T extends ShaderObject | ProgramObject>(s: ContextState, object: T | null): object is T {
  if (object?.owner !== s) return false;
  return !object.deleted || (object.kind === 'shader' ? object.holders > 0 : s.program.value === object);
}

export function shaderSource(s: ContextState, shader: ShaderObject | null, source: string): void {
  if (!isAlive(s, shader)) return;
  put(s, shader.source, source);
  s.touch(shader);
}

export function compileShader(s: ContextState, shader: ShaderObject | null): void {
  if (!isAlive(s, shader)) return;
  put(s, shader.compiled, shader.source.value);
  s.touch(shader);
}

export function attachShader(s: ContextState, program: ProgramObject | null, shader: ShaderObject | null): void {
  if (!isAlive(s, program) || !isAlive(s, shader) || program.shaders.some(({ type }) => type === shader.type)) return;
  program.shaders.push(shader);
  shader.holders++;
  s.touch(program);
}

export function detachShader(s: ContextState, program: ProgramObject | null, shader: ShaderObject | null): void {
  if (!isAlive(s, program) || !shader || !program.shaders.includes(shader)) return;
  program.shaders = program.shaders.filter((attached) => attached !== shader);
  shader.holders--;
  s.touch(program);
}

export function bindAttribLocation(s: ContextState, program: ProgramObject | null, index: number, name: string): void {
  if (!isAlive(s, program) || index >= s.limits.vertexAttributes || /^(gl|_?webgl)_/.test(name)) return;
  program.attributeBindings.set(name, slot(index, s.now));
  s.touch(program);
}

export function transformFeedbackVaryings(
  s: ContextState,
  program: ProgramObject | null,
  names: unknown,
  bufferMode: number,
): void {
  if (!isAlive(s, program) || !Array.isArray(names)) return;
  const most =
    bufferMode === GL.SEPARATE_ATTRIBS
      ? s.limits.feedbackBindings
      : bufferMode === GL.INTERLEAVED_ATTRIBS
        ? names.length
        : -1;
  if (names.length > most) return;
  put(s, program.varyings, { names: names.map(String), bufferMode });
  s.touch(program);
}

export function linkProgram(s: ContextState, program: ProgramObject | null, report?: LinkReport): void {
  if (!isAlive(s, program) || s.feedback.value.active.value?.program === program) return;
  program.link = {
    at: s.now,
    shaders: program.shaders.map((shader) => ({ shader, source: shader.compiled.value })),
    attributeBindings: new Map([...program.attributeBindings].map(([name, { value }]) => [name, value])),
    varyings: program.varyings.value,
    report,
    uniforms: new Map(),
    blockBindings: slots(report?.blocks.length ?? 0, 0),
  };
  s.touch(program);
}

function releaseShaders(program: ProgramObject): void {
  for (const shader of program.shaders) shader.holders--;
  program.shaders = [];
}

export function useProgram(s: ContextState, program: ProgramObject | null): void {
  const { active, paused } = s.feedback.value;
  if (!s.canUse(program) || (active.value && !paused.value)) return;
  if (program && (program.link === null || program.link.report?.linked === false)) return;
  const previous = s.program.value;
  if (previous?.deleted) releaseShaders(previous);
  put(s, s.program, program);
}

export function deleteProgram(s: ContextState, program: ProgramObject | null): void {
  if (s.markDeleted(program) && s.program.value !== program) releaseShaders(program);
}

export function uniformBlockBinding(
  s: ContextState,
  program: ProgramObject | null,
  block: number,
  binding: number,
): void {
  const target = isAlive(s, program) ? program.link?.blockBindings[block] : undefined;
  if (target && binding < s.uniformBuffers.length) put(s, target, binding);
}
