import { enumName } from '../../../core/api/enum-names.ts';
import * as GL from '../../../core/api/gl.ts';
import type { BufferObject } from '../../../core/state/model/objects.ts';
import { NEVER } from '../../../core/state/model/slot.ts';
import { boundBuffer } from '../../../core/state/rules/buffers.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import type { SubDraw } from '../../draws/draw-call.ts';
import type { AttributeSlot } from '../../draws/draw-setup.ts';
import { componentBytesOf } from '../../draws/vertex-format.ts';
import { baseOfSlot, roomOf } from '../../mesh/problems.ts';
import type { CheckedDraw } from '../model/checked-draw.ts';
import { error, type Report, warning } from '../model/rule.ts';
import { code, collapseCache, type Step, when } from '../model/step.ts';

const isPointerCall = ({ fn }: Step): boolean => fn.family === 'pointer';

function misalignment(step: Step, what: string, value: number, size: number, of: string): Report | undefined {
  if (!(size > 1 && value > 0 && value % size !== 0)) return undefined;
  return {
    message: `${step.called} has the ${what} ${grouped(value)}, which is no multiple of ${size}, ${of}. It is in bytes: if you meant elements, pass ${grouped(value * size)}; if not, pad the data.`,
    cause: step.call,
  };
}

export const misaligned = error('misaligned', {
  refused(step) {
    if (step.name === 'bindBufferRange' && step.argument('target') === GL.UNIFORM_BUFFER) {
      const [offset, size] = [step.argument('offset') ?? 0, step.state.limits.uniformBufferAlignment];
      const message = `\`bindBufferRange\` has the offset ${grouped(offset)}, which is no multiple of UNIFORM_BUFFER_OFFSET_ALIGNMENT (${size}). Pad each block to a multiple of that.`;
      return offset % size === 0 ? undefined : { message, cause: step.call };
    }
    const type = isPointerCall(step) ? (step.argument('type') ?? 0) : 0;
    const reports = (['stride', 'offset'] as const).map((what) =>
      misalignment(step, what, step.argument(what) ?? 0, componentBytesOf(type), `the size of ${enumName(type)}`),
    );
    return reports.find(Boolean);
  },
  draw: ({ call, indexBytes }, step) =>
    step.error
      ? call.subDraws
          .map(({ start }) => misalignment(step, 'offset', start, indexBytes, 'the size of an index'))
          .find(Boolean)
      : undefined,
});

function firstBadIndex(draw: CheckedDraw, step: Step, sub: SubDraw, room: number): Partial<Report> {
  const run = draw.indicesOf(sub);
  if (!run || !draw.elementBuffer)
    return { message: 'Lower the count, or check the stride and the upload.', cause: step.call };
  const isRestart = (index: number): boolean => run.restarts > 0 && index === 256 ** draw.indexBytes - 1;
  const place = run.values.findIndex((index) => index + sub.baseVertex >= room && !isRestart(index));
  const bytes = { buffer: draw.elementBuffer.id, offset: sub.start + place * draw.indexBytes, length: draw.indexBytes };
  const cause = step.buffers.writeOf(bytes.buffer, bytes.offset)?.call ?? -1;
  return {
    message: `The first bad index is at byte ${grouped(bytes.offset)} of ${step.nameOf(bytes.buffer)}, uploaded ${when(cause)}.`,
    cause,
    bytes,
  };
}

/** Where the other arrays have room, or the data fits a tighter pointer exactly, this array alone is at fault. */
function faultOfArray(draw: CheckedDraw, step: Step, slot: AttributeSlot, needed: number): Partial<Report> | undefined {
  const { buffer, offset, type, size, stride, setAt } = slot.pointer;
  const { byteLength, allocatedAt } = draw.setup.buffers[buffer];
  const hasCompany = draw.arrays.some((other) => other !== slot && other.pointer.buffer === buffer);
  const othersFit = draw.vertexRooms.some((room) => room >= needed);
  const numbers = byteLength / componentBytesOf(type) / needed;
  const fitsExactly = Number.isInteger(numbers) && (stride ? numbers === size : numbers > 1 && numbers < size);
  const write = step.buffers.writeOf(buffer, offset);
  const isOtherType = type === GL.FLOAT && /nt(8|16)/.test((write && step.buffers.dataOf(write)?.type) ?? '');
  if (!hasCompany && fitsExactly && !isOtherType && (othersFit || stride > 0)) {
    const message = `The buffer has exactly ${numbers} numbers for each vertex: check the pointer's size, stride and offset.`;
    return { message, cause: setAt };
  }
  return othersFit && !hasCompany
    ? { message: 'Another input has room for it, so upload a value for every vertex.', cause: allocatedAt }
    : undefined;
}

export const vertexOutOfRange = error('vertex-out-of-range', () => {
  const known = new Map<string, Report>();
  return {
    *draw(draw, step) {
      for (const slot of draw.arrays) {
        const { pointer, divisor, input } = slot;
        const { id, byteLength, allocatedAt } = draw.setup.buffers[pointer.buffer];
        const room = roomOf(slot, byteLength);
        const lastOf = (sub: SubDraw): number =>
          divisor.value
            ? Math.floor((sub.instances - 1) / divisor.value) + sub.baseInstance
            : (draw.verticesOf(sub)?.[1] ?? -1);
        const sub = draw.subDraws.find((each) => lastOf(each) >= room);
        // An upload of a plain array is reported as that.
        if (!sub || (step.objects.get(id) as BufferObject).uploadedAs === 'Array') continue;
        const key = `${id} ${input.variable}`;
        if (!known.has(key)) {
          const { message, ...rest } =
            room === 0
              ? {
                  message: byteLength === 0 ? 'Upload the data first.' : 'Check the offset.',
                  cause: byteLength === 0 ? allocatedAt : pointer.setAt,
                }
              : divisor.value
                ? { message: 'Draw fewer instances, or upload a value for each.', cause: step.call }
                : (faultOfArray(draw, step, slot, lastOf(sub) + 1) ?? firstBadIndex(draw, step, sub, room));
          const reads = divisor.value ? `instance ${grouped(sub.instances - 1)}, and so value` : 'vertex';
          known.set(key, {
            message: `${step.called} reads ${reads} ${grouped(lastOf(sub))}, but ${code(input.name)} has room for ${grouped(room)} (${step.nameOf(id)}, ${plural(byteLength, 'byte')}, stride ${pointer.step}). ${message}`,
            bytes: { buffer: id, offset: Math.max(0, byteLength - 1), length: 1 },
            key,
            ...rest,
          });
        }
        yield known.get(key);
      }
    },
  };
});

export const attributeWithoutBuffer = error('attribute-without-buffer', {
  refused(step) {
    if (!isPointerCall(step) || boundBuffer(step.state, GL.ARRAY_BUFFER) || !(Number(step.argument('offset')) > 0))
      return undefined;
    return {
      message: `${step.called} for location ${step.argument('index')} finds nothing bound to ARRAY_BUFFER. Bind the buffer first.`,
      cause: step.call,
    };
  },
  *draw({ setup }, step) {
    for (const { enabled, pointer, location, input } of step.error ? setup.slots : []) {
      if (!enabled.value || pointer.buffer) continue;
      const lostBy = pointer.setAt >= 0 ? step.capture.call(pointer.setAt).fn.name : undefined;
      const reason = !lostBy
        ? input
          ? 'Bind a buffer and call `vertexAttribPointer` for it.'
          : `The program does not read it, so call \`disableVertexAttribArray(${location})\`.`
        : lostBy === 'deleteBuffer'
          ? `Its buffer was deleted ${when(pointer.setAt)}.`
          : `Nothing was bound to ARRAY_BUFFER when its pointer was set ${when(pointer.setAt)}.`;
      yield {
        message: `Location ${location}${input ? ` (${code(input.name)})` : ''} of ${step.vertexArrayName} is enabled as an array, but has no buffer. ${reason}`,
        cause: lostBy ? pointer.setAt : enabled.setAt,
        key: `${setup.vertexArray.value} ${location}`,
      };
    }
  },
});

const WANTED = { float: 'floats', int: 'signed integers', uint: 'unsigned integers' };

export const attributeTypeMismatch = error('attribute-type-mismatch', {
  *draw({ setup }, step) {
    for (const slot of step.error ? setup.slots : []) {
      const { input, enabled, pointer, constant } = slot;
      if (!input || input.base === baseOfSlot(slot) || (enabled.value && !pointer.buffer)) continue;
      const pointerCall =
        input.base === 'float'
          ? '`vertexAttribPointer`'
          : `\`vertexAttribIPointer\` with a${input.base === 'int' ? ' signed' : 'n unsigned'} type`;
      const constantCall = `vertexAttrib${{ float: '4f', int: 'I4i', uint: 'I4ui' }[input.base]}`;
      yield {
        message: `${code(input.name)} takes ${WANTED[input.base]}, but its ${enabled.value ? 'pointer' : 'constant'} gives ${WANTED[baseOfSlot(slot)]}. ${enabled.value ? `Use ${pointerCall}.` : `Enable its array, or set it with \`${constantCall}\`.`}`,
        cause: enabled.value ? pointer.setAt : constant.setAt,
      };
    }
  },
});

export const attributeDisabled = warning('attribute-disabled', () => {
  const collapses = collapseCache();
  return {
    *draw({ setup, subDraws, arrays, link }, step) {
      for (const { input, enabled, pointer, constant, location } of subDraws.length > 0 ? setup.slots : []) {
        if (!link || !input || enabled.value || !pointer.buffer || constant.setAt !== NEVER) continue;
        // A page that switched the array off means it, unless that puts all vertices in one place.
        const wasSwitchedOff = enabled.setAt >= pointer.setAt;
        const mayPlace = arrays.length === 0 || /pos/i.test(input.name);
        if (
          wasSwitchedOff &&
          !(mayPlace && collapses(step, `${link.at} ${setup.program.value} ${setup.vertexArray.value} ${location}`))
        )
          continue;
        yield {
          message: `${code(input.name)} has a pointer to ${step.nameOf(pointer.buffer)}, but its array is not enabled, so every vertex gets 0, 0, 0, 1. Call \`enableVertexAttribArray(${location})\` while ${step.vertexArrayName} is bound.`,
          cause: wasSwitchedOff ? enabled.setAt : pointer.setAt,
          key: `${setup.vertexArray.value} ${input.variable}`,
        };
      }
    },
  };
});
