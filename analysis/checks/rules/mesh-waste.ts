import * as GL from '../../../core/api/gl.ts';
import { cached } from '../../../core/collections/cached.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import type { SubDraw } from '../../draws/draw-call.ts';
import { byteSizeOf } from '../../draws/vertex-format.ts';
import type { CheckedDraw, IndexRun } from '../model/checked-draw.ts';
import { advice, type Report } from '../model/rule.ts';
import type { Step } from '../model/step.ts';

const FEWEST_VERTICES = 24;
/** Comparing vertices is slow, so a capture gets this many in all. */
const MOST_COMPARED = 3_000_000;
const CACHE_VERTICES = 32;
const FEWEST_TRIANGLES = 64;

function countUnique({ arrays }: CheckedDraw, { buffers }: Step, { start, count }: SubDraw): number | undefined {
  const hashes = new Float64Array(count);
  for (const { pointer } of arrays.filter(({ divisor }) => divisor.value === 0)) {
    const bytes = buffers.bytesOf(pointer.buffer);
    const size = byteSizeOf(pointer);
    if (!bytes || pointer.offset + (start + count - 1) * pointer.step + size > bytes.length) return undefined;
    for (let n = 0; n < count; n++) {
      let [a, b] = [(hashes[n] % 2 ** 32) | 0, (hashes[n] / 2 ** 32) | 0];
      for (let at = pointer.offset + (start + n) * pointer.step, end = at + size; at < end; at++) {
        a = Math.imul(a ^ bytes[at], 0x01000193) + 1;
        b = Math.imul(b + bytes[at] + 1, 0x9e3779b1) ^ (b >>> 15);
      }
      hashes[n] = (a >>> 0) + (b >>> 12) * 2 ** 32;
    }
  }
  return new Set(hashes).size;
}

export const unindexedMesh = advice('unindexed-mesh', () => {
  const reports = new Map<string, Report | undefined>();
  let compared = 0;
  return {
    draw(draw, step) {
      const [sub] = draw.subDraws;
      const arrays = draw.arrays.filter(({ divisor }) => divisor.value === 0);
      if (
        draw.call.indexType !== null ||
        draw.call.mode !== GL.TRIANGLES ||
        !(sub?.count >= FEWEST_VERTICES) ||
        arrays.length === 0
      )
        return undefined;
      const { buffer, offset } = arrays[0].pointer;
      return cached(reports, [buffer, offset, sub.start, sub.count, arrays.length].join(), () => {
        compared += sub.count;
        const unique = compared <= MOST_COMPARED ? countUnique(draw, step, sub) : undefined;
        const vertexBytes = arrays.reduce((sum, { pointer }) => sum + byteSizeOf(pointer), 0);
        const saved =
          unique === undefined ? 0 : (sub.count - unique) * vertexBytes - sub.count * (unique < 65535 ? 2 : 4);
        if (saved < sub.count * vertexBytes * 0.1) return undefined;
        return {
          message: `${step.called} reads ${grouped(sub.count)} vertices of ${step.nameOf(buffer)}, of which ${grouped(unique ?? 0)} differ. Indices would save ${grouped(saved)} of ${plural(sub.count * vertexBytes, 'byte')}, and let the GPU reuse shaded vertices.`,
          cause: step.buffers.writeOf(buffer, offset)?.call,
          bytes: { buffer, offset, length: vertexBytes },
          key: buffer,
        };
      });
    },
  };
});

export const wideIndices = advice('wide-indices', () => {
  const uses = new Map<number, { most: number; calls: number[]; cause?: number; byteLength: number }>();
  return {
    draw(draw, step) {
      const { elementBuffer } = draw;
      if (!elementBuffer || draw.indexBytes !== 4 || step.error || draw.subDraws.length === 0) return undefined;
      const { id, byteLength } = elementBuffer;
      const use = cached(uses, id, () => ({
        most: 0,
        calls: [],
        byteLength,
        cause: step.buffers.writeOf(id, draw.subDraws[0].start)?.call,
      }));
      for (const sub of draw.subDraws)
        use.most = Math.max(use.most, draw.indicesOf(sub)?.most ?? Number.POSITIVE_INFINITY);
      use.calls.push(step.call);
      return undefined;
    },
    *end(step) {
      for (const [buffer, { most, calls, cause, byteLength }] of uses) {
        const message = `${step.nameOf(buffer)} has 32-bit indices, and the largest drawn is ${grouped(most)}. A \`Uint16Array\` would save ${plural(byteLength >> 1, 'byte')}.`;
        if (most < 65535) yield { message, call: calls[0], calls, cause, bytes: { buffer, offset: 0, length: 4 } };
      }
    },
  };
});

/** How many vertices a first-in, first-out cache would have to shade, and how many there are. */
function simulateCache({ values, least, most }: IndexRun): { misses: number; unique: number } {
  const enteredAt = new Int32Array(most - least + 1);
  let [misses, unique] = [0, 0];
  for (const index of values) {
    const entered = enteredAt[index - least];
    if (entered === undefined || (entered > 0 && misses - entered < CACHE_VERTICES)) continue;
    if (entered === 0) unique++;
    enteredAt[index - least] = ++misses;
  }
  return { misses, unique };
}

export const vertexCache = advice('vertex-cache', () => {
  const results = new Map<string, ReturnType<typeof simulateCache>>();
  return {
    draw(draw, step) {
      const [sub] = draw.subDraws;
      const run =
        draw.call.mode === GL.TRIANGLES && sub?.count >= FEWEST_TRIANGLES * 3 && !step.error && draw.indicesOf(sub);
      if (!run || !draw.elementBuffer || run.most - run.least > 2 ** 24 || run.most < 0) return undefined;
      const { misses, unique } = cached(results, run.key, () => simulateCache(run));
      const triangles = Math.floor(sub.count / 3);
      if (misses < triangles * 1.5 || misses < unique * 2) return undefined;
      const { id } = draw.elementBuffer;
      return {
        message: `In the order of ${step.nameOf(id)}, a cache of ${CACHE_VERTICES} shades ${grouped(misses)} vertices for ${plural(triangles, 'triangle')}, though only ${grouped(unique)} differ. Reorder the triangles so that neighbours follow one another, as a mesh optimizer does.`,
        cause: step.buffers.writeOf(id, sub.start)?.call,
        bytes: { buffer: id, offset: sub.start, length: draw.indexBytes },
        key: id,
      };
    },
  };
});
