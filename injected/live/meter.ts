import type { LiveFrame } from '../../control/live.ts';
import { argument, type Called } from '../../core/api/arguments.ts';
import type { PaintKind } from '../../core/api/functions.ts';
import { trianglesIn } from '../../core/api/triangles.ts';
import type { Data } from '../../core/format/records.ts';
import { Naming } from '../naming/naming.ts';
import { FrameClock } from '../presentation/frame-clock.ts';
import type { Meter } from '../recording/active.ts';
import type { LiveContext } from '../tracking/live-context.ts';

/** A longer pause in which the thread was mostly free is a page at rest, and no slow frame. */
const LONGEST_FRAME_MS = 1000;
const MOST_FRAMES = 1000;

const noFrame = (): LiveFrame => ({ draws: 0, triangles: 0, uploadedBytes: 0, links: 0 });

function trianglesOf(call: Called): number {
  const [mode, count] = [argument(call, 'mode'), argument<number | undefined>(call, 'count')];
  if (count !== undefined) return trianglesIn(mode, count) * Math.max(0, argument(call, 'instanceCount') ?? 1);
  const [counts, instances] = (['counts', 'instanceCounts'] as const).map((name) => {
    const list = argument<ArrayLike<number> | undefined>(call, `${name}List`);
    return (n: number): number | undefined => list?.[argument(call, `${name}Offset`) + n];
  });
  let triangles = 0;
  for (let n = 0; n < argument(call, 'drawcount') && counts(n) !== undefined; n++)
    triangles += trianglesIn(mode, counts(n) ?? 0) * (instances(n) ?? 1);
  return triangles;
}

/** A picture counts as four bytes for each of its pixels. */
function bytesUploadedBy({ fn, args }: Called): number {
  const at = fn.params.findIndex(({ wire }) => wire === 'data' || wire === 'image');
  if (!args[at]) return 0;
  if (fn.params[at].wire === 'data') return (args[at] as Data).byteLength;
  const source = args[at] as Record<string, number | undefined>;
  const width = argument<number | undefined>({ fn, args }, 'width') ?? source.videoWidth ?? source.displayWidth;
  const height = argument<number | undefined>({ fn, args }, 'height') ?? source.videoHeight ?? source.displayHeight;
  return 4 * (width ?? source.width ?? 0) * (height ?? source.height ?? 0);
}

/** Counts each frame of a page that is being watched. */
export class FrameMeter implements Meter {
  readonly clock = new FrameClock();
  #frames: LiveFrame[] = [];
  #frame = noFrame();
  #hasPainted = false;
  #endedAt: number | undefined;
  #naming: Naming | undefined;

  called(call: Called): void {
    const { category, coreName } = call.fn;
    if (category === 'upload') this.#frame.uploadedBytes += bytesUploadedBy(call);
    else if (coreName === 'linkProgram') this.#frame.links++;
    else if (category === 'draw') {
      this.#frame.draws++;
      this.#frame.triangles += trianglesOf(call);
    }
  }

  painted(context: LiveContext, kind: PaintKind): void {
    this.#hasPainted = true;
    this.#naming?.painted(context, kind);
  }

  frameEnded(): void {
    if (!this.#hasPainted) return;
    const [at, busy] = [this.clock.now(), this.clock.lap()];
    const ms = at - (this.#endedAt ?? Number.NaN);
    if (ms <= LONGEST_FRAME_MS || busy > ms / 2) this.#frame.ms = ms;
    if (this.#frames.push(this.#frame) > MOST_FRAMES) this.#frames.shift();
    [this.#frame, this.#hasPainted, this.#endedAt] = [noFrame(), false, at];
  }

  /** Follows the engines, so that new objects get their names. */
  startNaming(): void {
    this.#naming ??= new Naming(() => {});
    this.#naming.restart();
  }

  stopNaming(): void {
    this.#naming?.end();
    this.#naming = undefined;
  }

  takeFrames(): LiveFrame[] {
    return this.#frames.splice(0);
  }
}
