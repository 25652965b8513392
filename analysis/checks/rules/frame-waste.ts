import type { GlFunction } from '../../../core/api/functions.ts';
import { API_TABLE } from '../../../core/api/functions.ts';
import { cached } from '../../../core/collections/cached.ts';
import type { GlObject } from '../../../core/state/model/objects.ts';
import { objectBytes } from '../../../core/state/object-bytes.ts';
import { byteSize, grouped, plural } from '../../../core/text/numbers.ts';
import { steadyRises } from '../model/growth.ts';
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
  /** The calls that make one, by frame. */
  made: Map<number, number[]>;
  deleted: number;
  /** By frame: how many more are alive at its end than at the start. */
  alive: Map<number, number>;
}

function watchingTurnover(judge: (turnover: Turnover, step: Step) => Report | undefined): Hooks {
  const kinds = new Map<string, Turnover & { count: number }>();
  return {
    each(step) {
      const { name, call, record } = step;
      const noun = record.fn.category === 'object' && NOUNS[name.slice('create'.length)];
      if (!noun || record.frame < step.firstSteadyFrame) return undefined;
      const kind = cached(kinds, noun, () => ({ noun, made: new Map(), deleted: 0, alive: new Map(), count: 0 }));
      if (record.fn.family !== 'delete') {
        cached(kind.made, record.frame, () => []).push(call);
        kind.count++;
      } else if (step.objectArguments().some(({ deleted }) => !deleted)) {
        kind.deleted++;
        kind.count--;
      }
      kind.alive.set(record.frame, kind.count);
      return undefined;
    },
    end: (step) => [...kinds.values()].map((kind) => judge(kind, step)),
  };
}

const steadyFramesOf = (step: Step): number => step.capture.frameCount - step.firstSteadyFrame;
const reportOn = (calls: number[], message: string): Report => ({ message, call: calls[0], cause: calls[0], calls });

export const objectChurn = advice('object-churn', () =>
  watchingTurnover(({ noun, made, deleted }, step) => {
    if (made.size === 0 || made.size !== steadyFramesOf(step) || (made.size === 1 && deleted === 0)) return undefined;
    const calls = [...made.values()].flat();
    const each = plural(Math.round(calls.length / made.size), noun);
    return reportOn(calls, `Every frame makes ${each} anew. Make each once, and keep it or write new data into it.`);
  }),
);

/** The frames at whose end more are alive than ever before. */
function risesOf({ alive }: Turnover): number[] {
  let most = 0;
  return [...alive].flatMap(([frame, count]) => {
    const isRise = count > most;
    most = Math.max(most, count);
    return isRise ? frame : [];
  });
}

export const objectLeak = advice('object-leak', () =>
  watchingTurnover((turnover, step) => {
    const { noun, made, deleted } = turnover;
    const rises = risesOf(turnover);
    const frames =
      rises.length > 1 && rises.length === steadyFramesOf(step) ? rises : steadyRises(rises, step.capture.frameCount);
    if (frames.length === 0) return undefined;
    const objectOf = (call: number): GlObject | undefined => step.objects.get(step.capture.call(call).result as number);
    const calls = frames.flatMap((frame) => made.get(frame) ?? []).filter((call) => !objectOf(call)?.deleted);
    const kept = calls.flatMap((call) => objectOf(call) ?? []);
    if (kept.length === 0) return undefined;
    const bytes = kept.reduce((sum, object) => sum + objectBytes(object), 0);
    const every = Math.round((frames[frames.length - 1] - frames[0]) / (frames.length - 1));
    const all = [...made.values()].reduce((sum, { length }) => sum + length, 0);
    return reportOn(
      calls,
      `${plural(steadyFramesOf(step), 'frame')} make ${plural(all, noun)} and delete ${grouped(deleted)}, and their number still rises ${every > 1 ? `about once in ${grouped(every)} frames` : 'in nearly every frame'}. They pile up${bytes > 0 ? `, ${byteSize(bytes)} so far,` : ''} until the garbage collector finds them; the last is ${step.nameOf(kept[kept.length - 1])}. Delete each when it is no longer needed, or have the engine dispose of it.`,
    );
  }),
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
