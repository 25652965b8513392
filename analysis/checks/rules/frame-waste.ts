import type { GlFunction } from '../../../core/api/functions.ts';
import { API_TABLE } from '../../../core/api/functions.ts';
import { cached } from '../../../core/collections/cached.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { advice, type Hooks, type Report } from '../model/rule.ts';
import type { Step } from '../model/step.ts';

const NOUNS: Record<string, string | undefined> = {
  Buffer: 'buffer',
  VertexArray: 'vertex array',
  Texture: 'texture',
  Framebuffer: 'framebuffer',
  Renderbuffer: 'renderbuffer',
  Program: 'program',
  Sampler: 'sampler',
};

/** What happens to one kind of object, from the first frame that is like the later ones. */
interface Turnover {
  noun: string;
  frames: number;
  calls: number[];
  deleted: number;
}

/** `judge` gets each kind of which some are made in every frame. */
function watchingTurnover(judge: (turnover: Turnover, step: Step) => string | false): Hooks {
  const kinds = new Map<string, Turnover & { seen: Set<number> }>();
  return {
    each({ name, call, record, firstSteadyFrame }) {
      const noun = record.fn.category === 'object' && NOUNS[name.slice('create'.length)];
      if (!noun || record.frame < firstSteadyFrame) return undefined;
      const kind = cached(kinds, noun, () => ({ noun, frames: 0, calls: [], deleted: 0, seen: new Set<number>() }));
      if (record.fn.family === 'delete') kind.deleted++;
      else {
        kind.calls.push(call);
        kind.frames = kind.seen.add(record.frame).size;
      }
      return undefined;
    },
    *end(step) {
      for (const kind of kinds.values()) {
        const message =
          kind.frames > 0 && kind.frames === step.capture.frameCount - step.firstSteadyFrame && judge(kind, step);
        if (message) yield { message, call: kind.calls[0], cause: kind.calls[0], calls: kind.calls };
      }
    },
  };
}

export const objectChurn = advice('object-churn', () =>
  watchingTurnover(
    ({ noun, frames, calls, deleted }) =>
      (frames > 1 || deleted > 0) &&
      `Every frame makes ${plural(Math.round(calls.length / frames), noun)} anew. Make each once, and keep it or write new data into it.`,
  ),
);

export const objectLeak = advice('object-leak', () =>
  watchingTurnover(
    ({ noun, frames, calls, deleted }) =>
      frames > 1 &&
      calls.length - deleted >= frames &&
      `${plural(frames, 'frame')} make ${plural(calls.length, noun)} and delete ${grouped(deleted)}, so they pile up until the garbage collector finds them. Delete each when it is no longer needed.`,
  ),
);

const WAITING: GlFunction['coreName'][] = [
  'getError',
  'finish',
  'readPixels',
  'getBufferSubData',
  'checkFramebufferStatus',
  'getProgramParameter',
  'getShaderParameter',
  'validateProgram',
];

export const syncStall = advice('sync-stall', () => {
  const stalls = new Map<string, { calls: number[]; frames: Set<number> }>();
  let waiting: Step[] = [];
  return {
    each(step) {
      if (
        WAITING.includes(step.name) &&
        step.argument('pboOffset') === undefined &&
        step.record.frame >= step.firstSteadyFrame
      )
        waiting.push(step);
      return undefined;
    },
    // A wait counts once a draw of the same frame follows it.
    draw(_draw, { record: { frame } }) {
      for (const { name, call } of waiting.filter(({ record }) => record.frame === frame)) {
        const stall = cached(stalls, name, () => ({ calls: [], frames: new Set<number>() }));
        stall.calls.push(call);
        stall.frames.add(frame);
      }
      waiting = [];
      return undefined;
    },
    *end(step): Generator<Report> {
      for (const [name, { calls, frames }] of stalls) {
        if (frames.size < step.capture.frameCount - step.firstSteadyFrame) continue;
        const fix =
          API_TABLE[name].category === 'read'
            ? 'Read into a buffer, and fetch it once a fence has passed.'
            : 'Call it at start-up, or only while debugging.';
        const message = `\`${name}\` waits for the GPU ${plural(Math.round(calls.length / frames.size), 'time')} in every frame, with draws still to come. ${fix}`;
        yield { message, call: calls[0], cause: calls[0], calls };
      }
    },
  };
});
