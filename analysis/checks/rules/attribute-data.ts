import * as GL from '../../../core/api/gl.ts';
import { cached } from '../../../core/collections/cached.ts';
import { elementBytesOf } from '../../../core/format/data-view.ts';
import type { Data } from '../../../core/format/records.ts';
import { byteSizeOf, viewOf } from '../../draws/vertex-format.ts';
import { isUnscaledColor } from '../../shaders/usage.ts';
import type { CheckedDraw } from '../model/checked-draw.ts';
import { type Report, warning } from '../model/rule.ts';
import { code, type Step, when } from '../model/step.ts';

type ArraySlot = CheckedDraw['arrays'][number];

const SAMPLED_VERTICES = 32;
const SMALLEST_NORMAL = 2 ** -126;
/** Such inputs often read one array at offsets a whole vertex apart. */
const NEIGHBOURS = /next|prev|start|end|from|to$|before|after|\d$|[a-z_][A-D]$/;

/** Where the first few values of an array start, as far as its buffer goes. */
function samplePlaces({ pointer }: ArraySlot, bytes: Uint8Array): number[] {
  const places = Array.from({ length: SAMPLED_VERTICES }, (_, n) => pointer.offset + n * pointer.step);
  return places.filter((at) => at + byteSizeOf(pointer) <= bytes.length);
}

/** A small whole number's bits make a tiny float, or NaN when it is negative. */
function looksLikeIntegers(slot: ArraySlot, { buffers }: Step): boolean {
  const bytes = buffers.bytesOf(slot.pointer.buffer) ?? new Uint8Array();
  const values = samplePlaces(slot, bytes)
    .flatMap((at) => Array.from({ length: slot.pointer.size }, (_, n) => viewOf(bytes).getFloat32(at + n * 4, true)))
    .filter((value) => value !== 0);
  return (
    values.length > 0 && values.filter((value) => !(Math.abs(value) >= SMALLEST_NORMAL)).length > values.length / 2
  );
}

/** Whether there is exactly one narrow number for each float that the draw wants. */
function fitsAsUploaded(draw: CheckedDraw, { pointer, divisor }: ArraySlot, type: Data['type']): boolean {
  const last = divisor.value === 0 && draw.subDraws[0] && draw.verticesOf(draw.subDraws[0])?.[1];
  const { byteLength } = draw.setup.buffers[pointer.buffer];
  // Four times too many vertices is also what a count in bytes gives, so another array has to bear the count out.
  return (
    !!last &&
    byteLength === (last + 1) * pointer.size * elementBytesOf(type) &&
    draw.vertexRooms.some((room) => room > last)
  );
}

export const attributeDataMismatch = warning('attribute-data-mismatch', () => {
  const verdicts = new Map<string, string | undefined>();
  return {
    *draw(draw, step) {
      for (const slot of draw.arrays.filter(({ pointer }) => pointer.type === GL.FLOAT)) {
        const { buffer, offset, step: stride } = slot.pointer;
        const write = step.buffers.writeOf(buffer, offset);
        const key = `${write?.position} ${offset} ${stride}`;
        if (write && !verdicts.has(key)) {
          const type = step.buffers.dataOf(write)?.type ?? 'Float32Array';
          const isWrong =
            type === 'Float64Array' ||
            (/nt(16|32)/.test(type) && looksLikeIntegers(slot, step)) ||
            (/nt(8|16)/.test(type) && fitsAsUploaded(draw, slot, type));
          verdicts.set(key, isWrong ? type : undefined);
        }
        const type = verdicts.get(key);
        if (!type || !write) continue;
        yield {
          message: `${code(slot.input.name)} reads FLOAT, but ${step.nameOf(buffer)} was given a${type[0] === 'I' ? 'n' : ''} \`${type}\` ${when(write.call)}. GL takes the bytes as they are. Upload a \`Float32Array\`${type === 'Float64Array' ? '' : ", or give the pointer the array's type"}.`,
          cause: write.call,
          bytes: { buffer, offset, length: byteSizeOf(slot.pointer) },
          key: buffer,
        };
      }
    },
  };
});

/** The first byte that both read, among the first `count` vertices. */
function firstSharedByte(a: ArraySlot['pointer'], b: ArraySlot['pointer'], count: number): number | undefined {
  for (let n = 0; n < Math.min(count, SAMPLED_VERTICES * 4); n++) {
    const start = a.offset + n * a.step;
    const vertex = Math.min(count - 1, Math.floor((start + byteSizeOf(a) - 1 - b.offset) / b.step));
    const other = b.offset + vertex * b.step;
    if (vertex >= 0 && other + byteSizeOf(b) > start) return Math.max(start, other);
  }
  return undefined;
}

/** Whether reading the same bytes twice looks like the plan. */
function isDeliberate(a: ArraySlot, b: ArraySlot, all: ArraySlot[]): boolean {
  const { step } = a.pointer;
  if (step !== b.pointer.step) return false;
  const isAlike = a.pointer.type === b.pointer.type;
  const apart = b.pointer.offset - a.pointer.offset;
  if (isAlike && apart !== 0 && apart % step === 0)
    return a.pointer.stride !== 0 || [a, b].some(({ input }) => NEIGHBOURS.test(input.name));
  // Two names for the same bytes are fine, unless the vertex has unread room where the second should be.
  const read = new Set(
    all.flatMap(({ pointer }) => Array.from({ length: byteSizeOf(pointer) }, (_, n) => (pointer.offset + n) % step)),
  );
  const isSameName = b.input.name.replace(/\d+$/, '') === a.input.name.replace(/\d+$/, '');
  const isWithin =
    apart % step >= 0 &&
    (apart % step) + byteSizeOf(b.pointer) <= Math.max(byteSizeOf(a.pointer), apart === 0 ? step : 0);
  return (
    isSameName || (isAlike && isWithin && step - read.size < Math.min(byteSizeOf(a.pointer), byteSizeOf(b.pointer)))
  );
}

const layoutOf = ({ input, pointer }: ArraySlot): string =>
  `${code(input.name)} (${byteSizeOf(pointer)} bytes at offset ${pointer.offset}, stride ${pointer.step})`;

/** The pointer to change, of two that overlap. `a` starts first. */
function pointerAtFault({ pointer: a }: ArraySlot, { pointer: b }: ArraySlot): ArraySlot['pointer'] {
  if (a.stride !== 0 || b.stride !== 0) return a.step < b.step ? a : b;
  if (a.offset === b.offset) return a.setAt > b.setAt ? a : b;
  return b.offset - a.offset === byteSizeOf(a) ? a : b;
}

function* overlapsOf(draw: CheckedDraw, step: Step): Generator<Report> {
  const [sub] = draw.subDraws;
  const arrays = sub ? draw.arrays.toSorted((a, b) => a.pointer.offset - b.pointer.offset) : [];
  for (const [n, a] of arrays.entries()) {
    const { buffer, offset, step: stride, setAt } = a.pointer;
    const count = a.divisor.value ? Math.ceil(sub.instances / a.divisor.value) : (draw.verticesOf(sub)?.[1] ?? 0) + 1;
    const key = `${buffer} ${draw.setup.program.value}`;
    const advice =
      'Stride and offset are in bytes, and interleaved arrays all take the size of the whole vertex as their stride.';
    if (stride < byteSizeOf(a.pointer) && count > 1) {
      yield {
        message: `${layoutOf(a)} overlaps its own next value in ${step.nameOf(buffer)}. ${advice}`,
        cause: setAt,
        bytes: { buffer, offset, length: stride },
        key,
      };
    }
    const sharing = arrays.filter(
      (other) => other.pointer.buffer === buffer && other.divisor.value === a.divisor.value,
    );
    for (const b of sharing.filter((other) => arrays.indexOf(other) > n)) {
      const shared = firstSharedByte(b.pointer, a.pointer, count);
      if (shared === undefined || isDeliberate(a, b, sharing)) continue;
      yield {
        message: `${layoutOf(a)} and ${layoutOf(b)} both read byte ${shared} of ${step.nameOf(buffer)}. ${b.pointer.offset === offset && b.pointer.stride === 0 ? 'If each has a buffer of its own, bind that before setting its pointer.' : advice}`,
        cause: pointerAtFault(a, b).setAt,
        bytes: { buffer, offset: shared, length: 1 },
        key,
      };
    }
  }
}

export const attributesOverlap = warning('attributes-overlap', () => {
  const known = new Map<string, Report[]>();
  return {
    draw(draw, step) {
      const {
        arrays,
        setup,
        subDraws: [sub],
      } = draw;
      const extent = sub && [draw.verticesOf(sub)?.[1], sub.instances];
      const layout = arrays.map(({ pointer, divisor }) => [
        pointer.buffer,
        pointer.offset,
        pointer.step,
        pointer.size,
        pointer.type,
        divisor.value,
      ]);
      return cached(known, [setup.program.value, extent, layout].join(), () => [...overlapsOf(draw, step)]);
    },
  };
});

export const unnormalizedColor = warning('unnormalized-color', () => {
  const colors = new Map<ArraySlot['input'], boolean>();
  return {
    *draw({ arrays, link }, step) {
      for (const slot of arrays) {
        const { buffer, offset, type, size, normalized, integer, setAt } = slot.pointer;
        if (!link || slot.input.base !== 'float' || type !== GL.UNSIGNED_BYTE || normalized || integer || size < 3)
          continue;
        if (!cached(colors, slot.input, () => isUnscaledColor(link, slot.input.variable))) continue;
        const bytes = step.buffers.bytesOf(buffer) ?? new Uint8Array();
        if (!samplePlaces(slot, bytes).some((at) => bytes.subarray(at, at + size).some((byte) => byte > 1))) continue;
        yield {
          message: `${code(slot.input.name)} reads bytes of ${step.nameOf(buffer)} that are not normalized, so the shader gets 0 to 255 and not 0 to 1. Pass \`true\` as the fourth argument of \`vertexAttribPointer\`.`,
          cause: setAt,
          bytes: { buffer, offset, length: size },
        };
      }
    },
  };
});
