// What a frame did that its neighbours did not.

import type { Capture } from '../../core/format/capture.ts';
import { FLIGHT_NOTE, SLOW_FRAME_REASON } from '../../core/format/flight-note.ts';
import { byteSize, grouped, plural } from '../../core/text/numbers.ts';
import { objectName } from '../mesh/problems.ts';
import { drawnText } from '../subjects/subjects.ts';
import type { FrameFacts, FrameLink } from './frame-facts.ts';

export interface Remark {
  kind: 'link' | 'upload' | 'readback' | 'resize' | 'memory' | 'draws' | 'gpu' | 'calls' | 'outside' | 'idle';
  message: string;
  call?: number;
}

/** On each side. */
const NEIGHBOURS = 5;
const MOST_NAMED = 3;
const LARGE_UPLOAD = 64 << 10;
const LARGE_ALLOCATION = 1 << 20;
/** A slow frame takes twice as long as its neighbours, this much longer, and more than one and a half at 60 a second. */
const [LEAST_EXTRA_MS, LEAST_SLOW_MS] = [12, 25];

export const msText = (ms: number): string => `${ms < 10 ? ms.toFixed(1) : grouped(Math.round(ms))} ms`;

/** The lower middle of the neighbours' figures. */
function usual(frames: FrameFacts[], at: number, figure: (frame: FrameFacts) => number | undefined): number {
  const others = [...frames.slice(Math.max(0, at - NEIGHBOURS), at), ...frames.slice(at + 1, at + 1 + NEIGHBOURS)];
  const figures = others.flatMap((frame) => figure(frame) ?? []).sort((a, b) => a - b);
  return figures[(figures.length - 1) >> 1] ?? Number.NaN;
}

const wasSavedFor = ({ manifest, frameCount }: Capture, frame: number): boolean =>
  frame === frameCount - 1 &&
  manifest.notes.some(
    ({ message }) => message.startsWith(FLIGHT_NOTE) && message.includes(`because ${SLOW_FRAME_REASON}`),
  );

/** The snapshot is sent out after the first frame, which holds up a GPU that draws in software. */
function waitForSnapshot(capture: Capture, frames: FrameFacts[], at: number): number {
  const { gpuMs = 0, links } = frames[at];
  if (at !== 1 || capture.tape.snapshotLength === 0 || frames[0].ms !== undefined || links.length > 0) return 0;
  return Math.max(0, gpuMs - (usual(frames, at, (frame) => frame.gpuMs) || 0));
}

/** By the time for which the page was busy, since one that draws on demand rests between its frames. */
export function isSlow(capture: Capture, frames: FrameFacts[], at: number): boolean {
  const busyMs = (frames[at].busyMs ?? 0) - waitForSnapshot(capture, frames, at);
  const normal = usual(frames, at, (frame) => frame.busyMs);
  return busyMs > Math.max(2 * normal, normal + LEAST_EXTRA_MS, LEAST_SLOW_MS) || wasSavedFor(capture, at);
}

/** Its neighbours have one checksum, and it has another. In an animation only a replay can tell. */
export function hasOddChecksum(frames: FrameFacts[], at: number): boolean {
  const [before, own, after] = [-1, 0, 1].map((step) => frames[at + step]?.pictures);
  return !!own && !!before && before === after && own !== before;
}

/** A link's program, and what is first drawn with it. */
export function linkedText(capture: Capture, { program, draw }: FrameLink): string {
  const whose = draw !== undefined && drawnText(capture, draw);
  return `${objectName(capture, program)}${whose ? `, for ${whose}` : ''}`;
}

function linkRemarks(capture: Capture, { links }: FrameFacts): Remark[] {
  const remarks = links.slice(0, MOST_NAMED).map(
    (link): Remark => ({
      kind: 'link',
      message: `It compiles and links ${linkedText(capture, link)}.`,
      call: link.call,
    }),
  );
  const more = links.length - MOST_NAMED;
  if (more > 0)
    remarks.push({ kind: 'link', message: `It links ${plural(more, 'more program')}.`, call: links[MOST_NAMED].call });
  return remarks;
}

/** The first draw of each named object. */
function drawnIn(capture: Capture, { firstCall, calls }: FrameFacts): Map<string, number> {
  const drawn = new Map<string, number>();
  for (let call = firstCall + calls - 1; call >= firstCall; call--) {
    const isDraw = capture.tape.functionAt(capture.positionOf(call)).category === 'draw';
    const text = isDraw ? drawnText(capture, call) : '';
    if (text.startsWith('"')) drawn.set(text, call);
  }
  return drawn;
}

function drawRemark(capture: Capture, frames: FrameFacts[], at: number): Remark | undefined {
  const { draws } = frames[at];
  const normal = usual(frames, at, (frame) => frame.draws);
  const [before, after] = [frames[at - 1], frames[at + 1]];
  const standsAlone = before?.draws === normal && after?.draws === normal;
  if (draws === normal || !(standsAlone || Math.abs(draws - normal) >= normal / 4)) return undefined;
  const other = [before, after].find(
    (frame) => frame && Math.abs(frame.draws - normal) < Math.abs(frame.draws - draws),
  );
  const [more, fewer] = (draws > normal ? [frames[at], other] : [other, frames[at]]).map((frame) =>
    frame && other ? drawnIn(capture, frame) : new Map<string, number>(),
  );
  const own = [...more].filter(([text]) => !fewer.has(text)).sort((a, b) => a[1] - b[1]);
  const names = own.slice(0, MOST_NAMED).map(([text]) => text);
  if (own.length > MOST_NAMED) names.push(plural(own.length - MOST_NAMED, 'other'));
  const which = own.length > 0 ? ` It ${draws > normal ? 'adds' : 'lacks'} ${names.join(', ')}.` : '';
  const message = `It has ${plural(draws, 'draw')}, and its neighbours ${grouped(normal)}.${which}`;
  return { kind: 'draws', message, call: own[0]?.[1] };
}

function workRemarks(capture: Capture, frames: FrameFacts[], at: number): (Remark | false | undefined)[] {
  const frame = frames[at];
  const { uploadedBytes, largestUpload: upload, readbacks, resized, memoryBytes } = frame;
  const normal = (figure: (frame: FrameFacts) => number): number => usual(frames, at, figure);
  const usualBytes = normal((each) => each.uploadedBytes);
  const added = memoryBytes - (frames[at - 1]?.memoryBytes ?? memoryBytes);
  const isLarge = uploadedBytes > 2 * usualBytes + LARGE_UPLOAD;
  const read = readbacks.at(-1);
  return [
    ...(frame.links.length > normal((each) => each.links.length) ? linkRemarks(capture, frame) : []),
    isLarge &&
      upload && {
        kind: 'upload',
        message: `It uploads ${byteSize(uploadedBytes)}, and its neighbours ${byteSize(usualBytes)}.${upload.object ? ` Of that, ${byteSize(upload.bytes)} goes to ${objectName(capture, upload.object)}.` : ''}`,
        call: upload.call,
      },
    read !== undefined &&
      readbacks.length > normal((each) => each.readbacks.length) && {
        kind: 'readback',
        message: `It waits for the GPU in \`${capture.call(read).fn.name}\`.`,
        call: read,
      },
    resized &&
      normal((each) => Number(!!each.resized)) === 0 && {
        kind: 'resize',
        message: `The canvas is resized to ${resized.width}×${resized.height}.`,
      },
    !isLarge && added >= LARGE_ALLOCATION && { kind: 'memory', message: `It takes ${byteSize(added)} more memory.` },
    drawRemark(capture, frames, at),
  ];
}

/** Where the time went that a slow frame took beyond its neighbours'. */
function timeRemark(frames: FrameFacts[], at: number): Remark | undefined {
  const frame = frames[at];
  const extraOf = (key: 'busyMs' | 'scriptMs' | 'callsMs' | 'gpuMs' | 'calls' | 'uploadedBytes'): number =>
    Math.max(0, (frame[key] ?? 0) - (usual(frames, at, (each) => each[key]) || 0));
  const [extra, inCalls, onGpu] = [extraOf('busyMs'), extraOf('callsMs'), extraOf('gpuMs')];
  if (extra < LEAST_EXTRA_MS) return undefined;
  if (inCalls + onGpu >= extra / 2) {
    return onGpu > inCalls
      ? { kind: 'gpu', message: `The GPU took ${msText(onGpu)} longer than usual to finish it.` }
      : { kind: 'calls', message: `Its WebGL calls held the page up for ${msText(inCalls)} longer than usual.` };
  }
  // Draws, settings and `bufferSubData` are not timed one by one, so many more of them may account for it.
  const inScript = extraOf('scriptMs');
  const mayBeCalls = extraOf('calls') * 0.02 + extraOf('uploadedBytes') / 2e5 >= extra / 2;
  if (mayBeCalls && inScript >= extra / 2)
    return { kind: 'calls', message: `Making its calls took ${msText(inScript)} longer than usual.` };
  const where =
    inScript >= extra / 2 ? "in the page's own code, between its calls" : 'before its first call or after its last';
  return {
    kind: 'outside',
    message: `The time went outside WebGL: about ${msText(extra - inCalls - onGpu)} more than usual, ${where}. DevTools' Performance panel shows what ran.`,
  };
}

export function remarksOn(capture: Capture, frames: FrameFacts[], at: number): Remark[] {
  const { ms = 0, busyMs = 0 } = frames[at];
  const isLate = ms > 3 * usual(frames, at, (frame) => frame.ms) && ms - busyMs > 4 * LEAST_SLOW_MS;
  const idle: Remark = { kind: 'idle', message: `The page was idle for ${msText(ms - busyMs)} before it.` };
  const time = isSlow(capture, frames, at) ? timeRemark(frames, at) : isLate && idle;
  return [...workRemarks(capture, frames, at), time].flatMap((remark) => remark || []);
}
