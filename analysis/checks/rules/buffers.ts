import { argument, argumentsOf } from '../../../core/api/arguments.ts';
import { enumName } from '../../../core/api/enum-names.ts';
import type { ParamName } from '../../../core/api/functions.ts';
import * as GL from '../../../core/api/gl.ts';
import type { Data } from '../../../core/format/records.ts';
import type { BufferObject } from '../../../core/state/model/objects.ts';
import { transferByteLength } from '../../../core/state/model/pixel-layout.ts';
import { boundBuffer } from '../../../core/state/rules/buffers.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { error, type Report } from '../model/rule.ts';
import { type Step, when } from '../model/step.ts';

function plainArrayReport(step: Step, buffer: BufferObject, cause: number): Report {
  const typed = buffer.holds === 'indices' ? 'Uint16Array' : 'Float32Array';
  return {
    message: `\`bufferData\` was given a plain \`Array\` ${when(cause)}, which WebGL takes for a size, so ${step.nameOf(buffer)} has none of the data. Pass \`new ${typed}(array)\`.`,
    cause,
    key: buffer.id,
  };
}

export const plainArrayUpload = error('plain-array-upload', {
  each(step) {
    const isPlain = step.name === 'bufferData' && step.argument<Data | null>('srcData')?.fromSequence;
    const buffer = isPlain && boundBuffer(step.state, argument(step.record, 'target'));
    return buffer ? plainArrayReport(step, buffer, step.call) : undefined;
  },
  *draw({ arrays, elementBuffer }, step) {
    for (const buffer of [
      elementBuffer,
      ...arrays.map(({ pointer }) => step.objects.get(pointer.buffer) as BufferObject),
    ]) {
      if (buffer?.uploadedAs === 'Array') yield plainArrayReport(step, buffer, buffer.allocatedAt);
    }
  },
});

type Access = [verb: string, target: number, offset: number, length: number];

function accessesOf(step: Step): Access[] {
  const { name, record, state } = step;
  const given = argumentsOf(record);
  const lengthOf = (data: ParamName): number => step.argument<Data | null>(data)?.byteLength ?? 0;
  if (name === 'bufferSubData') return [['writes', given.target, given.dstByteOffset, lengthOf('srcData')]];
  if (name === 'getBufferSubData') return [['reads', given.target, given.srcByteOffset, lengthOf('dstBuffer')]];
  if (name === 'copyBufferSubData')
    return [
      ['reads', given.readTarget, given.readOffset, given.size],
      ['writes', given.writeTarget, given.writeOffset, given.size],
    ];
  const { pboOffset: at, width = 0, height = 0, depth, format = 0, type = 0 } = given;
  if (at === undefined) return [];
  const length = transferByteLength(
    state,
    name === 'readPixels' ? 'pack' : depth ? 'unpack3D' : 'unpack2D',
    width,
    height,
    depth ?? 1,
    format,
    type,
  );
  return [
    name === 'readPixels'
      ? ['writes', GL.PIXEL_PACK_BUFFER, at, length]
      : ['reads', GL.PIXEL_UNPACK_BUFFER, at, length],
  ];
}

export const bufferOverrun = error('buffer-overrun', {
  *refused(step) {
    for (const [verb, target, offset, length] of accessesOf(step)) {
      const buffer = boundBuffer(step.state, target);
      if (!buffer || offset + length <= buffer.byteLength) continue;
      const fix =
        buffer.allocatedAt < -1
          ? 'Give it a size with `bufferData` first.'
          : `It got that size ${when(buffer.allocatedAt)}; sizes and offsets are in bytes.`;
      yield {
        message: `${step.called} ${verb} ${plural(length, 'byte')} from byte ${grouped(offset)}, but ${step.nameOf(buffer)} has ${plural(buffer.byteLength, 'byte')}, so nothing happens. ${fix}`,
        cause: buffer.allocatedAt,
        key: `${buffer.id} ${step.name}`,
      };
    }
  },
});

export const bufferTargetLocked = error('buffer-target-locked', () => {
  const firstBound = new Map<number, number>();
  const bufferOf = (step: Step): BufferObject | undefined =>
    step.fn.family === 'bindBuffer' ? (step.objectArguments()[0] as BufferObject | undefined) : undefined;
  return {
    each(step) {
      const buffer = bufferOf(step);
      if (buffer?.holds === 'nothing' && !step.error) firstBound.set(buffer.id, step.call);
      return undefined;
    },
    refused(step) {
      const [buffer, target] = [bufferOf(step), argument(step.record, 'target')];
      const takesBoth = target === GL.COPY_READ_BUFFER || target === GL.COPY_WRITE_BUFFER;
      if (!buffer || buffer.deleted || takesBoth || step.error !== 'INVALID_OPERATION') return undefined;
      if (buffer.holds !== (target === GL.ELEMENT_ARRAY_BUFFER ? 'data' : 'indices')) return undefined;
      const cause = firstBound.get(buffer.id) ?? -1;
      return {
        message: `${step.nameOf(buffer)} can't be bound to ${enumName(target)}: its first binding, ${when(cause)}, fixed it as ${buffer.holds === 'indices' ? 'index data' : 'data other than indices'}. Upload indices through ELEMENT_ARRAY_BUFFER, into a buffer of their own.`,
        cause,
        key: buffer.id,
      };
    },
  };
});

export const deletedObject = error('deleted-object', () => {
  const deletedAt = new Map<number, number>();
  return {
    each(step) {
      const [object] = step.fn.family === 'delete' ? step.objectArguments() : [];
      if (object && !object.deleted) deletedAt.set(object.id, step.call);
      return undefined;
    },
    refused(step) {
      const object = step.objectArguments().find(({ deleted }) => deleted);
      if (!object) return undefined;
      const cause = deletedAt.get(object.id) ?? -1;
      return {
        message: `${step.called} uses ${step.nameOf(object)}, which was deleted ${when(cause)}. Delete it only after its last use, or make a new one.`,
        cause,
        key: object.id,
      };
    },
  };
});
