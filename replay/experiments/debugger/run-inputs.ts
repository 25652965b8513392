// What a run reads that its shader need not report, since the capture has it.

import { blockRowsOf } from '../../../analysis/buffers/block-rows.ts';
import type { BufferContents } from '../../../analysis/buffers/contents.ts';
import { incompletenessOf } from '../../../analysis/checks/model/completeness.ts';
import type { RunRecord, SamplerFacts, UniformPart } from '../../../analysis/debugger/run-record.ts';
import { inputsOf } from '../../../analysis/draws/draw-setup.ts';
import { inputBytesOf, type Rows } from '../../../analysis/mesh/addressing.ts';
import type { Edit } from '../../../analysis/values/edit.ts';
import * as GL from '../../../core/api/gl.ts';
import { type ShaderType, shaderTypeOf } from '../../../core/api/shader-types.ts';
import { drawInputs } from '../../../core/effects/draw-inputs.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import { elementName } from '../../../core/state/model/link-report.ts';
import type { Link } from '../../../core/state/model/objects.ts';
import { NEVER } from '../../../core/state/model/slot.ts';
import { parameterOf } from '../../../core/state/rules/textures.ts';
import { VIEWS } from '../../playback/word-views.ts';
import type { ExperimentReplay } from '../experiment-replay.ts';

const asStored = (base: ShaderType['base'], numbers: ArrayLike<number>): number[] =>
  Array.from(numbers, (each) => (base === 'bool' ? Number(each !== 0) : base === 'float' ? Math.fround(each) : each));

function plainUniforms({ report, uniforms }: Link, edits: Edit[]): UniformPart[] {
  return (report?.uniforms ?? []).flatMap(({ name, type, size }) => {
    const { base, columns, rows } = shaderTypeOf(type);
    return Array.from({ length: base === 'sampler' ? 0 : size * columns }, (_, n): UniformPart => {
      const [element, column] = [Math.floor(n / columns), n % columns];
      const own = elementName(name, element);
      const { value = new Array(columns * rows).fill(0), setAt = NEVER } = uniforms.get(name)?.[element] ?? {};
      const edit = edits.findLast((each) => each.kind === 'uniform' && each.name === own);
      const numbers = (edit?.kind === 'uniform' ? edit.values : value).slice(column * rows, (column + 1) * rows);
      return { name: columns > 1 ? `${own}[${column}]` : own, numbers: asStored(base, numbers.map(Number)), setAt };
    });
  });
}

function blockMembers(state: ContextState, contents: BufferContents, call: number, edits: Edit[]): UniformPart[] {
  return drawInputs(state).blocks.flatMap(({ block, range }) => {
    const buffer = range.buffer?.id ?? 0;
    const all = contents.at(buffer, call);
    const writes = contents.history.get(buffer)?.slice(0, contents.lastWrite(buffer, call) + 1) ?? [];
    // Each of an array of blocks reports its members by the same names.
    const [, whole, index] = /^(.*)(\[\d+\])$/.exec(block.name) ?? [];
    return blockRowsOf(block).flatMap(({ name, base, offsets }): UniformPart[] => {
      const places = offsets.map((at) => range.offset + at);
      const bytes = { buffer, offset: places[0], length: places[places.length - 1] + 4 - places[0] };
      if (base === 'sampler' || bytes.offset + bytes.length > all.length) return [];
      const numbers = places.map((at) => {
        const edit = edits.findLast(
          (each) => each.kind === 'member' && each.buffer === buffer && each.offsets.includes(at),
        );
        return edit?.kind === 'member'
          ? edit.values[edit.offsets.indexOf(at)]
          : new VIEWS[base](new Uint8Array(all.subarray(at, at + 4)).buffer)[0];
      });
      const write = writes.findLast(({ offset, length }) =>
        places.some((at) => at + 4 > offset && at < offset + length),
      );
      const own = index ? name.replace(`${whole}.`, `${block.name}.`) : name;
      return [{ name: own, numbers: asStored(base, numbers), setAt: write?.call ?? NEVER, bytes }];
    });
  });
}

export function uniformsOf(state: ContextState, contents: BufferContents, call: number, edits: Edit[]): UniformPart[] {
  const program = state.program.value;
  const own = edits.filter((edit) => edit.kind !== 'uniform' || edit.program === program?.id);
  return program?.link ? [...plainUniforms(program.link, own), ...blockMembers(state, contents, call, own)] : [];
}

export function samplersOf(experiment: ExperimentReplay): SamplerFacts[] {
  const { state, contextId: context } = experiment;
  return drawInputs(state).samplers.map(({ name, target, texture, sampler }) => {
    const value = (pname: number, of = sampler ?? texture): number => (of ? parameterOf(of, pname) : 0);
    const baseLevel = Math.min(value(GL.TEXTURE_BASE_LEVEL, texture), (texture?.immutableLevels || Infinity) - 1);
    const factsAt = (level: number) =>
      texture ? experiment.factsOf({ context, object: texture.id, level }) : undefined;
    const levels: number[][] = [];
    for (let level = baseLevel; level <= Math.max(baseLevel, value(GL.TEXTURE_MAX_LEVEL, texture)); level++) {
      const facts = factsAt(level);
      if (!facts || facts.width * facts.height === 0) break;
      levels.push([facts.width, facts.height, facts.layers]);
    }
    const whyBlack = !texture
      ? 'no texture is bound on its unit'
      : levels.length === 0
        ? 'its texture has no image'
        : incompletenessOf(state, texture, sampler)?.reason;
    return {
      ...{ name, target, baseLevel, levels, whyBlack },
      object: whyBlack ? undefined : texture?.id,
      aspect: factsAt(baseLevel)?.aspects[0] ?? 'color',
      minFilter: value(GL.TEXTURE_MIN_FILTER),
      magFilter: value(GL.TEXTURE_MAG_FILTER),
      wraps: [GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R].map((pname) => value(pname)),
      lodRange: [GL.TEXTURE_MIN_LOD, GL.TEXTURE_MAX_LOD].map((pname) => value(pname)),
    };
  });
}

export const attributesOf = (rows: Rows, row: number): RunRecord['attributes'] =>
  inputsOf(rows.setup).map((slot) => {
    const bytes = inputBytesOf(rows, slot, row) ?? undefined;
    return { name: slot.input?.name ?? '', bytes, setAt: (bytes ? slot.pointer : slot.constant).setAt };
  });
