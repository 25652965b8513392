// What each frame of a capture did, and how long it took in the page.

import { argument } from '../../core/api/arguments.ts';
import type { GlFunction } from '../../core/api/functions.ts';
import { objectAt, writtenTargetOf } from '../../core/effects/written-objects.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { asPart, type Steps } from '../../core/steps/steps.ts';
import { type Counts, countCosts, noCounts, uploadedBy } from '../cost/cost.ts';
import { MemoryLedger } from './memory-ledger.ts';
import { Settling } from './settling.ts';

export interface FrameLink {
  call: number;
  program: number;
  isLate: boolean;
  /** The first draw with it, in this frame or a later one. */
  draw?: number;
}

export interface FrameFacts extends Counts {
  frame: number;
  firstCall: number;
  calls: number;
  links: FrameLink[];
  /** The calls that fetch something from the GPU, or wait for it. */
  readbacks: number[];
  largestUpload?: { call: number; object?: number; bytes: number };
  resized?: { width: number; height: number };
  memoryBytes: number;
  /** The checksums of what its canvases showed. Empty where none was read. */
  pictures: string;
  /** In the page. A capture may have none, and its first frame has no `ms` or `busyMs`. */
  ms?: number;
  busyMs?: number;
  scriptMs?: number;
  /** Spent within calls that can wait, and in waiting for the GPU at its end. */
  callsMs?: number;
  gpuMs?: number;
}

const CALLS_PER_STEP = 4096;
const READING: GlFunction['coreName'][] = ['readPixels', 'getBufferSubData', 'finish'];

function emptyFrame({ manifest: { frameEnds, frameTimes } }: Capture, frame: number): FrameFacts {
  const firstCall = frameEnds[frame - 1] ?? 0;
  const [ms, busyMs, scriptMs, callsMs, gpuMs] = (frameTimes?.[frame] ?? []).map((time) => time ?? undefined);
  return {
    ...{ frame, firstCall, calls: frameEnds[frame] - firstCall, ...noCounts() },
    ...{ links: [], readbacks: [], memoryBytes: 0, pictures: '', ms, busyMs, scriptMs, callsMs, gpuMs },
  };
}

class FrameReader {
  readonly #capture: Capture;
  readonly #ledger = new MemoryLedger();
  readonly #cursor: StateCursor;
  readonly #lost = new Set<number>();
  readonly #settlings: Settling[];
  readonly #ranBefore: boolean[];

  constructor(capture: Capture) {
    this.#capture = capture;
    this.#cursor = new StateCursor(capture, this.#ledger.wrote).withoutUniforms().seek(SNAPSHOT);
    const linked = [...this.#cursor.objects.values()].filter((object) => object.kind === 'program' && object.link);
    this.#settlings = capture.manifest.contexts.map(() => new Settling());
    this.#ranBefore = this.#cursor.contexts.map((state) => linked.some(({ owner }) => owner === state));
  }

  /** `shown` is the frame of the call before, which an event such as a picture closes. */
  read(position: number, call: number, frame: FrameFacts, shown: FrameFacts): void {
    const { tape } = this.#capture;
    const [fn, context] = [tape.functionAt(position), tape.contextAt(position)];
    if (fn.category === 'state' || fn.category === 'bind' || fn.category === 'uniform') frame.stateChanges++;
    else if (fn.category === 'draw') this.#settlings[context].drew(frame.frame);
    else if (fn.category === 'upload') this.#readUpload(position, call, frame);
    else if (fn.coreName === '@picture' || fn.coreName === '@layerPicture')
      shown.pictures += `${context}:${argument(tape.recordAt(position), 'hash')} `;
    else if (fn.coreName === '@lost') this.#lost.add(context);
    else if (fn.coreName === '@resize') {
      const record = tape.recordAt(position);
      frame.resized = { width: argument(record, 'width'), height: argument(record, 'height') };
    } else if (fn.coreName === 'linkProgram') {
      const isLate = this.#settlings[context].linked(!!this.#ranBefore[context]);
      frame.links.push({ call, program: argument(tape.recordAt(position), 'program'), isLate });
    } else if (READING.includes(fn.coreName) && argument(tape.recordAt(position), 'pboOffset') === undefined)
      frame.readbacks.push(call);
  }

  memoryAfter(call: number): number {
    const { contexts } = this.#cursor.seek(call);
    return this.#ledger.total(contexts.flatMap((state, id) => (state && !this.#lost.has(id) ? state : [])));
  }

  #readUpload(position: number, call: number, frame: FrameFacts): void {
    const record = this.#capture.tape.recordAt(position);
    const bytes = uploadedBy(record);
    frame.uploadedBytes += bytes;
    if (bytes <= (frame.largestUpload?.bytes ?? 0)) return;
    const state: ContextState | undefined = this.#cursor.seek(call).contexts[record.context];
    frame.largestUpload = { call, bytes, object: state && objectAt(state, writtenTargetOf(record) ?? 0)?.id };
  }
}

function* readFrames(capture: Capture): Steps<FrameFacts[]> {
  const { tape } = capture;
  const reader = new FrameReader(capture);
  const frames = capture.manifest.frameEnds.map((_, frame) => emptyFrame(capture, frame));
  let position = tape.snapshotLength;
  let call = 0;
  for (const frame of frames) {
    const end = frame.firstCall + frame.calls;
    for (; call < end; position++) {
      if (position % CALLS_PER_STEP === 0) yield position / tape.length;
      reader.read(position, call, frame, (call === frame.firstCall && frames[frame.frame - 1]) || frame);
      if (tape.functionAt(position).category !== 'event') call++;
    }
    frame.memoryBytes = reader.memoryAfter(end - 1);
  }
  const last = frames.at(-1);
  for (; last && position < tape.length; position++) reader.read(position, call, last, last);
  return frames;
}

export function* findFrameFacts(capture: Capture): Steps<FrameFacts[]> {
  const frames = yield* asPart(0, 0.5, readFrames(capture));
  const { paints } = yield* asPart(0.5, 1, countCosts(capture));
  const links = frames.flatMap((frame) => frame.links);
  const unused = new Map<number, FrameLink>();
  let next = 0;
  for (const { call, draws, triangles, program } of paints) {
    for (; links[next]?.call < call; next++) unused.set(links[next].program, links[next]);
    const [frame, link] = [frames[capture.frameOf(call)], unused.get(program)];
    frame.draws += draws;
    frame.triangles += triangles;
    if (link) link.draw ??= call;
  }
  return frames;
}
