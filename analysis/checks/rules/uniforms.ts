import { argument } from '../../../core/api/arguments.ts';
import { hasParam } from '../../../core/api/functions.ts';
import { shaderTypeOf } from '../../../core/api/shader-types.ts';
import { cached } from '../../../core/collections/cached.ts';
import { numbersOf } from '../../../core/format/data-view.ts';
import type { Data } from '../../../core/format/records.ts';
import type { Link, LocationObject } from '../../../core/state/model/objects.ts';
import { setterTypeOf } from '../../../core/state/rules/uniforms.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { isVertexUniform } from '../../shaders/usage.ts';
import { error, type Report, warning } from '../model/rule.ts';
import { code, collapseCache, type Step, when } from '../model/step.ts';

const locationOf = (step: Step): LocationObject | undefined =>
  step.fn.family === 'uniform'
    ? (step.objects.get(argument(step.record, 'location')) as LocationObject | undefined)
    : undefined;

export const uniformOfOtherProgram = error('uniform-of-other-program', {
  refused(step) {
    const { value: inUse, setAt } = step.state.program;
    const location = locationOf(step);
    if (step.fn.family !== 'uniform' || !step.argument('location') || (location && inUse?.link === location.link))
      return undefined;
    if (!location?.program)
      return {
        message: `${step.called} has a location from an earlier link, a deleted program or another context. Ask for it again with \`getUniformLocation\`.`,
      };
    const subject = `${step.called} sets ${code(location.name)} of ${step.nameOf(location.program)}`;
    if (inUse === location.program) {
      return {
        message: `${subject}, but that was linked again ${when(inUse.link?.at ?? -1)}, which ends its locations. Ask for them again.`,
        cause: inUse.link?.at,
        key: location.id,
      };
    }
    return {
      message: `${subject}, but ${inUse ? `${step.nameOf(inUse)} is` : 'no program is'} in use. Call \`useProgram\` first, and keep each program's locations apart.`,
      cause: setAt,
      key: location.id,
    };
  },
});

export const uniformBlockTooSmall = error('uniform-block-too-small', {
  *draw(draw, step) {
    for (const { block, binding, range, room: bound } of step.error ? draw.inputs.blocks : []) {
      const { name, byteLength, members } = block;
      const { buffer, offset, setAt } = range;
      if (bound >= byteLength) continue;
      const rest = (buffer?.byteLength ?? 0) - offset;
      const offsets = members
        .toSorted((a, b) => a.offset - b.offset)
        .slice(0, 12)
        .map((member) => `${printable(member.name)} at ${member.offset}`);
      const has = buffer
        ? `has ${grouped(bound)} of ${step.nameOf(buffer)}`
        : 'has no buffer: use `bindBufferBase` and `uniformBlockBinding`';
      yield {
        message: `The block ${code(name)} needs ${plural(byteLength, 'byte')}, but binding ${binding.value}  ${has}. Its layout, with padding, is ${offsets.join(', ')}.`,
        cause: !buffer ? binding.setAt : rest >= byteLength || offset > 0 ? setAt : buffer.allocatedAt,
        ...(buffer && { bytes: { buffer: buffer.id, offset, length: bound } }),
      };
    }
  },
});

/** An endless distance can be meant, but not an endless entry of a matrix. */
const faultyAmong = (values: number[], isMatrix: boolean): number | undefined =>
  values.find(Number.isNaN) ?? (isMatrix ? values.find((value) => !Number.isFinite(value)) : undefined);

const notFinite = (step: Step, program: number, name: string, value: number, cause: number): Report => ({
  message: `${code(name)} of ${step.nameOf(program)} is set to ${value} ${when(cause)}. ${Number.isNaN(value) ? '`undefined` becomes NaN too, as from a missing property or a short array.' : 'Look for a division by 0, such as by the size of a hidden canvas.'}`,
  cause,
  key: `${program} ${name.replace(/\[\d+\]$/, '')}`,
});

export const uniformNotFinite = warning('uniform-not-finite', () => {
  const seen = new Set<Link>();
  return {
    each(step) {
      const location = step.error ? undefined : locationOf(step);
      if (!location?.program || setterTypeOf(step.name)?.base !== 'float') return undefined;
      const values = step.record.args.flatMap((arg) =>
        typeof arg === 'object' && arg ? Array.from(numbersOf(arg as Data)) : Number(arg),
      );
      const value = faultyAmong(values, hasParam(step.fn, 'transpose'));
      return value === undefined ? undefined : notFinite(step, location.program.id, location.name, value, step.call);
    },
    *draw({ link, setup }, step) {
      if (!link || seen.has(link)) return;
      seen.add(link);
      for (const { name, type } of link.report?.uniforms ?? []) {
        const values = (link.uniforms.get(name) ?? []).flatMap((element) =>
          element && element.setAt < 0 ? element.value : [],
        );
        const value = faultyAmong(values, shaderTypeOf(type).columns > 1);
        if (value !== undefined) yield notFinite(step, setup.program.value, name, value, -1);
      }
    },
  };
});

export const matrixNeverSet = warning('matrix-never-set', () => {
  const matrices = new Map<Link, string[]>();
  const collapses = collapseCache();
  const matricesOf = (link: Link): string[] =>
    (link.report?.uniforms ?? []).flatMap(({ name, type }) =>
      shaderTypeOf(type).columns > 1 && isVertexUniform(link, name) ? name : [],
    );
  return {
    *draw({ link, setup, subDraws }, step) {
      if (!link || step.error || subDraws.length === 0) return;
      // A snapshot can't tell zeros that were set from those that a program starts with.
      const unset = cached(matrices, link, () => matricesOf(link)).filter((name) =>
        (link.uniforms.get(name) ?? []).every(
          (element) => !element || (element.setAt < 0 && element.value.every((value) => value === 0)),
        ),
      );
      if (unset.length === 0 || !collapses(step, link)) return;
      for (const name of unset) {
        yield {
          message: `The matrix ${code(name)} of ${step.nameOf(setup.program.value)} was never set, so it is all zeros, and the draw has no area. Set it while the program is in use, and check that its name is spelled as in the shader.`,
        };
      }
    },
  };
});
