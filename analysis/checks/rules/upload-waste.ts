import { argument, argumentsOf } from '../../../core/api/arguments.ts';
import { enumName } from '../../../core/api/enum-names.ts';
import { uploadsPixels } from '../../../core/api/functions.ts';
import { cached } from '../../../core/collections/cached.ts';
import { equalBytes } from '../../../core/format/hash.ts';
import type { Data, Image } from '../../../core/format/records.ts';
import type { BufferObject } from '../../../core/state/model/objects.ts';
import { boundBuffer } from '../../../core/state/rules/buffers.ts';
import { textureForImage } from '../../../core/state/rules/texture-images.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { byteSizeOf } from '../../draws/vertex-format.ts';
import type { CheckedDraw } from '../model/checked-draw.ts';
import { advice } from '../model/rule.ts';
import { code, type Step } from '../model/step.ts';

interface Upload {
  buffer: BufferObject;
  offset: number;
  bytes: Uint8Array;
}

function uploadOf({ name, record, state, error }: Step): Upload | undefined {
  if (error || (name !== 'bufferSubData' && name !== 'bufferData')) return undefined;
  const { target, dstByteOffset: offset = 0 } = argumentsOf(record);
  const [buffer, data] = [boundBuffer(state, target), argument<Data | null>(record, 'srcData')];
  return buffer && data?.byteLength && !data.fromSequence ? { buffer, offset, bytes: data.bytes } : undefined;
}

export const usageHint = advice('usage-hint', () => {
  const rewrites = new Map<BufferObject, { frames: Set<number>; calls: number[]; bytes: number; cause: number }>();
  return {
    each(step) {
      const { buffer, bytes } = uploadOf(step) ?? {};
      const usage = step.argument('usage') ?? buffer?.usage ?? 0;
      if (!buffer || !bytes || step.record.frame < step.firstSteadyFrame || !enumName(usage).startsWith('STATIC'))
        return undefined;
      const cause = step.name === 'bufferData' ? step.call : buffer.allocatedAt;
      const entry = cached(rewrites, buffer, () => ({ frames: new Set<number>(), calls: [], bytes: 0, cause }));
      entry.frames.add(step.record.frame);
      entry.calls.push(step.call);
      entry.bytes += bytes.length;
      return undefined;
    },
    *end(step) {
      const steady = step.capture.frameCount - step.firstSteadyFrame;
      for (const [buffer, { frames, calls, bytes, cause }] of step.capture.frameCount > 1 ? rewrites : []) {
        if (frames.size < steady || (steady < 2 && buffer.createdAt >= step.capture.manifest.frameEnds[0])) continue;
        const message = `${step.nameOf(buffer)} has a STATIC usage hint, but gets ${plural(Math.round(bytes / steady), 'byte')} in every frame. Pass DYNAMIC_DRAW or STREAM_DRAW to \`bufferData\`.`;
        yield { message, call: calls[0], calls, cause };
      }
    },
  };
});

type ArraySlot = CheckedDraw['arrays'][number];

/** Whether an upload changes any value of an interleaved array. */
function changes({ pointer }: ArraySlot, before: Uint8Array, { offset, bytes }: Upload): boolean {
  const size = byteSizeOf(pointer);
  const first = pointer.offset + Math.max(0, Math.ceil((offset - pointer.offset) / pointer.step)) * pointer.step;
  for (let at = first; at + size <= offset + bytes.length; at += pointer.step) {
    for (let n = at; n < at + size; n++) if (before[n] !== bytes[n - offset]) return true;
  }
  return false;
}

export const unchangedUpload = advice('unchanged-upload', () => {
  const wasted = new Map<string, { describe(bytes: string): string; calls: number[]; bytes: number }>();
  const interleaved = new Map<number, ArraySlot[]>();
  const lastImages = new Map<string, { call: number; bytes: Uint8Array }>();
  const waste = (key: string, step: Step, bytes: number, describe: (bytes: string) => string): void => {
    const entry = cached(wasted, key, () => ({ describe, calls: [], bytes: 0 }));
    entry.calls.push(step.call);
    entry.bytes += bytes;
  };
  const again = (name: string) => (bytes: string) =>
    `${name} is given ${bytes} that it already holds. Upload only when the data has changed.`;

  function checkBuffer(step: Step, upload: Upload): void {
    const { buffer, offset, bytes } = upload;
    const [before, last] = [step.buffers.bytesOf(buffer.id), step.buffers.writeOf(buffer.id, offset)];
    if (
      !before ||
      !last ||
      !step.buffers.dataOf(last) ||
      (step.name === 'bufferData' && before.length !== bytes.length)
    )
      return;
    if (equalBytes(before.subarray(offset, offset + bytes.length), bytes)) {
      waste(`${buffer.id}`, step, bytes.length, again(step.nameOf(buffer)));
      return;
    }
    const arrays = interleaved.get(buffer.id) ?? [];
    const still = arrays.filter((slot) => bytes.length >= slot.pointer.step * 2 && !changes(slot, before, upload));
    if (still.length === 0 || still.length === arrays.length) return;
    const share = still.reduce((sum, { pointer }) => sum + byteSizeOf(pointer) / pointer.step, 0);
    const names = still.map(({ input }) => code(input.name)).join(' and ');
    waste(
      `${buffer.id} interleaved`,
      step,
      Math.round(bytes.length * share),
      (text) =>
        `${step.nameOf(buffer)} is uploaded again with ${text} of ${names} unchanged. Keep what does not change in a buffer of its own.`,
    );
  }

  function checkTexture(step: Step): void {
    const { record, state, numbers } = step;
    const texture = textureForImage(state, argument(record, 'target'));
    const bytes = (record.args.find((arg) => typeof arg === 'object' && arg) as Data | Image | undefined)?.bytes;
    if (!texture || !bytes?.length || step.error) return;
    const key = [texture.id, ...numbers.filter((arg) => typeof arg === 'number')].join();
    const last = lastImages.get(key);
    if (last?.call === texture.writtenAt && equalBytes(last.bytes, bytes))
      waste(`${texture.id}`, step, bytes.length, again(step.nameOf(texture)));
    lastImages.set(key, { call: step.call, bytes });
  }

  return {
    each(step) {
      const upload = uploadOf(step);
      if (upload) checkBuffer(step, upload);
      else if (uploadsPixels(step.fn)) checkTexture(step);
      return undefined;
    },
    draw({ arrays }) {
      for (const { pointer } of arrays.filter((slot) => slot.pointer.step > byteSizeOf(slot.pointer))) {
        interleaved.set(
          pointer.buffer,
          arrays.filter((slot) => slot.pointer.buffer === pointer.buffer),
        );
      }
      return undefined;
    },
    end: () =>
      [...wasted.values()].map(({ describe, calls, bytes }) => ({
        message: describe(`${plural(bytes, 'byte')}${calls.length > 1 ? ` in ${grouped(calls.length)} calls` : ''}`),
        call: calls[0],
        cause: calls[0],
        calls,
      })),
  };
});
