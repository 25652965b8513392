import { paints } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { PIXEL_TYPES } from '../../core/api/texture-formats.ts';
import { trianglesIn } from '../../core/api/triangles.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Data, Image, TapeRecord } from '../../core/format/records.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import type { Steps } from '../../core/steps/steps.ts';
import { BufferContents } from '../buffers/contents.ts';
import { drawCallOf, type SubDraw } from '../draws/draw-call.ts';

export interface Counts {
  draws: number;
  triangles: number;
  /** Calls that bind something, change a setting or set a uniform. */
  stateChanges: number;
  uploadedBytes: number;
}

/** A draw, clear or blit, with the calls of its context that lead up to it. */
export interface PaintCost extends Counts {
  call: number;
  context: number;
  framebuffer: number;
  program: number;
}

export interface Costs {
  paints: PaintCost[];
  /** It also counts what comes after the last paint. */
  total: Counts;
}

export const noCounts = (): Counts => ({ draws: 0, triangles: 0, stateChanges: 0, uploadedBytes: 0 });

export function addCounts(sum: Counts, more: Counts): void {
  for (const key of ['draws', 'triangles', 'stateChanges', 'uploadedBytes'] as const) sum[key] += more[key];
}

export function uploadedBy({ fn, args }: TapeRecord): number {
  const source = args.find((arg, n) => arg && /^(data|image)$/.test(fn.params[n].wire)) as Data | Image | undefined;
  if (!source) return 0;
  return 'source' in source ? (source.bytes?.length ?? 0) : source.fromSequence ? 0 : source.byteLength;
}

/** The lengths of the runs between restart indices. */
function runsOf(indices: Uint8Array, size: number, { start, count }: SubDraw): number[] {
  const runs = [0];
  for (let at = start; at < Math.min(indices.length, start + count * size); at += size) {
    let isRestart = true;
    for (let byte = 0; byte < size; byte++) isRestart &&= indices[at + byte] === 255;
    if (isRestart) runs.push(0);
    else runs[runs.length - 1]++;
  }
  return runs;
}

/** `restartable` gives the element buffer's bytes, where restart indices count. */
function trianglesOf(record: TapeRecord, restartable: () => Uint8Array | undefined): number {
  const { mode, indexType, subDraws } = drawCallOf(record);
  const isJoined = mode === GL.TRIANGLE_STRIP || mode === GL.TRIANGLE_FAN;
  const size = PIXEL_TYPES[indexType ?? 0]?.bytes;
  const indices = isJoined && size ? restartable() : undefined;
  let triangles = 0;
  for (const subDraw of subDraws) {
    for (const run of size && indices?.length ? runsOf(indices, size, subDraw) : [subDraw.count])
      triangles += trianglesIn(mode, run) * Math.max(0, subDraw.instances);
  }
  return triangles;
}

const CALLS_PER_STEP = 4096;

/** Counts what a capture asks of GL. */
export function* countCosts(capture: Capture): Steps<Costs> {
  const { tape } = capture;
  const cursor = new StateCursor(capture);
  const pending = capture.manifest.contexts.map(noCounts);
  const costs: Costs = { paints: [], total: noCounts() };
  let contents: BufferContents | undefined;
  for (let call = 0; call < capture.callCount; call++) {
    if (call % CALLS_PER_STEP === 0) yield call / capture.callCount;
    const position = capture.positionOf(call);
    const [fn, context] = [tape.functionAt(position), tape.contextAt(position)];
    const counts = pending[context];
    if (fn.category === 'state' || fn.category === 'bind' || fn.category === 'uniform') counts.stateChanges++;
    if (fn.category === 'upload') counts.uploadedBytes += uploadedBy(tape.recordAt(position));
    const state = paints(fn) && cursor.seek(call).contexts[context];
    if (!state) continue;
    if (fn.category === 'draw') {
      counts.draws = 1;
      counts.triangles = trianglesOf(tape.recordAt(position), () => {
        const buffer = state.vertexArray.value.elementBuffer.value;
        if (!state.webgl2 || !buffer) return undefined;
        contents ??= new BufferContents(capture, (_, { byteLength }) => new Uint8Array(byteLength));
        return contents.at(buffer.id, call);
      });
    }
    const program = counts.draws ? (state.program.value?.id ?? 0) : 0;
    costs.paints.push({ ...counts, call, context, framebuffer: state.drawFramebuffer.value.id, program });
    pending[context] = noCounts();
  }
  for (const counts of [...costs.paints, ...pending]) addCounts(costs.total, counts);
  return costs;
}
