import { argument } from '../../../core/api/arguments.ts';
import { enumName } from '../../../core/api/enum-names.ts';
import * as GL from '../../../core/api/gl.ts';
import { cached } from '../../../core/collections/cached.ts';
import { elementBytesOf } from '../../../core/format/data-view.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import type { IndexRun } from '../model/checked-draw.ts';
import { error, warning } from '../model/rule.ts';
import { when } from '../model/step.ts';

const INDEX_TYPES: Record<number, string> = { 1: 'UNSIGNED_BYTE', 2: 'UNSIGNED_SHORT', 4: 'UNSIGNED_INT' };
const LIST_CORNERS: Record<number, number | undefined> = { [GL.POINTS]: 1, [GL.LINES]: 2, [GL.TRIANGLES]: 3 };

export const noElementBuffer = error('no-element-buffer', () => {
  let lastBound: { call: number; where: string } | undefined;
  return {
    each(step) {
      const [target, buffer] = [argument(step.record, 'target'), argument(step.record, 'buffer')];
      if (step.name === 'bindBuffer' && target === GL.ELEMENT_ARRAY_BUFFER && buffer && !step.error)
        lastBound = { call: step.call, where: step.vertexArrayName };
      return undefined;
    },
    draw({ call, setup, elementBuffer, indexBytes }, step) {
      if (!step.error || !indexBytes || elementBuffer) return undefined;
      const { setAt } = setup.elementBuffer;
      const reason =
        setAt >= 0
          ? `It was taken away ${when(setAt)}: unbind the vertex array first, and leave ELEMENT_ARRAY_BUFFER alone.`
          : `${lastBound ? `The one bound ${when(lastBound.call)} went to ${lastBound.where}. ` : ''}Bind the indices while this vertex array is bound.`;
      const message = `\`${call.name}\` needs indices, but ${step.vertexArrayName} has no element buffer. ${reason}`;
      return { message, cause: setAt >= 0 ? setAt : lastBound?.call, key: setup.vertexArray.value };
    },
  };
});

export const indicesOutOfRange = error('indices-out-of-range', {
  draw({ elementBuffer, subDraws, indexBytes }, step) {
    const sub =
      elementBuffer && subDraws.find(({ start, count }) => start + count * indexBytes > elementBuffer.byteLength);
    if (!sub || elementBuffer.uploadedAs === 'Array') return undefined;
    const { id, byteLength, allocatedAt } = elementBuffer;
    const room = Math.max(0, Math.floor((byteLength - sub.start) / indexBytes));
    const hint =
      byteLength === 0
        ? 'Upload the indices first.'
        : sub.count === byteLength && indexBytes > 1
          ? 'The count is in indices, not in bytes.'
          : 'Lower the count, or check the index type.';
    return {
      message: `${step.called} reads ${grouped(sub.count)} indices of ${plural(indexBytes, 'byte')} from byte ${grouped(sub.start)}, but ${step.nameOf(id)} has ${plural(byteLength, 'byte')}, which is room for ${grouped(room)}. ${hint}`,
      cause: byteLength === 0 ? allocatedAt : step.call,
      bytes: { buffer: id, offset: Math.max(0, Math.min(sub.start, byteLength - 1)), length: room * indexBytes },
    };
  },
});

/** Wide indices that are read as narrow ones have their high bytes in between. */
const hasHighBytes = ({ values, most }: IndexRun, parts: number): boolean =>
  most > 0 &&
  values.length >= parts &&
  values.subarray(0, 256).every((index, n) => n % parts !== parts - 1 || index === 0);

export const indexTypeMismatch = warning('index-type-mismatch', {
  draw(draw, step) {
    const { elementBuffer, subDraws, indexBytes } = draw;
    const [sub] = subDraws;
    const write = sub && elementBuffer && step.buffers.writeOf(elementBuffer.id, sub.start);
    const type = write && step.buffers.dataOf(write)?.type;
    const run = type && draw.indicesOf(sub);
    if (!run || !/\d/.test(type) || (elementBytesOf(type) === indexBytes && !type.startsWith('Float')))
      return undefined;
    // Loaders and WebAssembly pass any indices as plain bytes, so the array's type alone proves nothing.
    const parts = elementBytesOf(type) / indexBytes;
    const fitsAsUploaded =
      run.values.length < sub.count && sub.start + sub.count * elementBytesOf(type) <= elementBuffer.byteLength;
    if (
      !fitsAsUploaded &&
      run.most + sub.baseVertex < Math.min(...draw.vertexRooms) &&
      !(parts > 1 && hasHighBytes(run, parts))
    )
      return undefined;
    if (
      type === 'Uint8Array' &&
      !fitsAsUploaded &&
      (sub.count * indexBytes > elementBuffer.byteLength || run.most < 256)
    )
      return undefined;
    const fix = type.startsWith('Float')
      ? 'Upload them as a `Uint16Array` or `Uint32Array`'
      : `Draw them as ${INDEX_TYPES[elementBytesOf(type)]}`;
    return {
      message: `The indices of ${step.nameOf(elementBuffer)} were uploaded as \`${type}\` ${when(write.call)}, but ${step.called} reads them as ${INDEX_TYPES[indexBytes]}. ${fix}, so that the two agree.`,
      cause: write.call,
      bytes: { buffer: elementBuffer.id, offset: sub.start, length: indexBytes },
      key: elementBuffer.id,
    };
  },
});

/** The place of the first index that has wrapped round, or that restarts a list of primitives. */
function firstOverflow({ values, most, restarts: found }: IndexRun, restarts: boolean): number {
  // Indices wrap only once they have used up their range.
  if (most < 65_530 && found === 0) return -1;
  return values.findIndex((index, n) =>
    index === 65535 ? restarts : index < 2000 && values[n - 1] > 63_500 && values[n - 1] < 65535 + Number(!restarts),
  );
}

export const indexOverflow = warning('index-overflow', () => {
  const places = new Map<string, number>();
  return {
    *draw(draw, step) {
      const room = draw.indexBytes === 2 ? Math.min(...draw.vertexRooms) : 0;
      if (room < 65536 || !Number.isFinite(room) || !draw.elementBuffer) return;
      const isList = step.state.webgl2 && draw.call.mode in LIST_CORNERS;
      for (const sub of draw.subDraws) {
        const run = draw.indicesOf(sub);
        const at =
          run && (room > 65536 || run.restarts > 0) ? cached(places, run.key, () => firstOverflow(run, isList)) : -1;
        if (!run || at < 0) continue;
        const bytes = { buffer: draw.elementBuffer.id, offset: sub.start + at * 2, length: 2 };
        const fault =
          run.values[at] === 65535
            ? '65,535 is a restart in WebGL 2, and drops its primitive'
            : `they wrap round from ${grouped(run.values[at - 1])} to ${grouped(run.values[at])}`;
        yield {
          message: `${step.nameOf(bytes.buffer)} has 16-bit indices for ${grouped(room)} vertices. At byte ${grouped(bytes.offset)}, ${fault}. Use a \`Uint32Array\` and UNSIGNED_INT.`,
          cause: step.buffers.writeOf(bytes.buffer, bytes.offset)?.call,
          bytes,
          key: bytes.buffer,
        };
      }
    },
  };
});

export const rangeHintWrong = warning('range-hint-wrong', {
  draw(draw, step) {
    const { bounds } = draw.call;
    const run = bounds && draw.subDraws[0] && draw.indicesOf(draw.subDraws[0]);
    if (!run || step.error || (run.least >= bounds[0] && run.most <= bounds[1])) return undefined;
    return {
      message: `\`drawRangeElements\` promises indices from ${grouped(bounds[0])} to ${grouped(bounds[1])}, but they run from ${grouped(run.least)} to ${grouped(run.most)}. A driver may draw anything then. Pass the true bounds.`,
      cause: step.call,
    };
  },
});

export const leftoverVertices = warning('leftover-vertices', {
  draw(draw, step) {
    const { mode } = draw.call;
    // A trail that grows starts as a line strip of one vertex.
    const corners = mode >= GL.TRIANGLES ? 3 : 1;
    const leftOf = (count: number): number =>
      mode in LIST_CORNERS ? count % (LIST_CORNERS[mode] ?? 1) : count < corners ? count : 0;
    const sub = draw.subDraws.find((each) => leftOf(each.count) > 0 && !draw.indicesOf(each)?.restarts);
    if (!sub || step.error) return undefined;
    return {
      message: `${step.called} has a count of ${grouped(sub.count)} for ${enumName(mode, 'mode')}, which leaves ${leftOf(sub.count)} in no whole primitive. The count is in ${draw.indexBytes ? 'indices' : 'vertices'}, not in primitives or numbers.`,
      cause: step.call,
    };
  },
});
