import { withReason } from '../../analysis/explain/rejections.ts';
import { canvasColorSpace } from '../../core/format/color-space.ts';
import { openCapture } from '../../core/format/container/open.ts';
import type { InTurn } from '../../core/steps/slices.ts';
import { pagePicture } from '../playback/page-picture.ts';
import { SharedMemoryError } from '../portability/memory-budget.ts';
import { diff } from './diff.ts';
import { createExperiments } from './experiments.ts';
import { lacks, refusalByMachine } from './lacks.ts';
import { OpenReplay } from './open-replay.ts';
import type { ReplayService } from './replay-service.ts';
import { Task } from './task.ts';
import { type Questioning, trim } from './trim.ts';

/** An experiment waits for the GPU between its steps, and no other question may move the replay meanwhile. */
function createQueue(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const answer = last.then(work);
    last = answer.catch(() => {});
    return answer;
  };
}

function oneAtATime<Service extends object>(inTurn: InTurn, service: Service): Service {
  const queued = Object.entries(service).map(([name, method]) => [
    name,
    (...args: unknown[]) => inTurn(() => method(...args)),
  ]);
  return Object.fromEntries(queued);
}

/** These leave the players alone, or take a turn for each slice, so other questions are answered while they run. */
type Unqueued = 'verify' | 'lacks' | 'check' | 'prepareSeeking' | 'trim';

/** One replay, which each task asks through a service of its own. It works in a page and in a worker. */
export function createReplayServices(): (task: Task) => ReplayService {
  let current: OpenReplay | undefined;
  const replay = (): OpenReplay => {
    if (!current) throw new Error('No capture is open.');
    return current;
  };
  const close = (): void => {
    current?.close();
    current = undefined;
  };
  const inTurn = createQueue();

  const experiments = createExperiments(replay);
  const methods: Omit<ReplayService, Unqueued> = {
    ...experiments,
    async imageAt(image, call, options) {
      const contents = await experiments.imageAt(image, call, options);
      if (image.object !== 0 || contents.aspect !== 'color') return contents;
      const { capture } = replay();
      return { ...contents, ...canvasColorSpace(capture, image.context, capture.positionOf(call) + 1) };
    },
    async open(file) {
      const capture = openCapture(file);
      close();
      current = new OpenReplay(capture);
    },
    pictureAt: async (call, context) => replay().playerFor(context).seek(call).picture(),
    pagePicture: async (context) => pagePicture(replay().capture, context),
    frameGraph: async (frame) => ({ nodes: (await replay().flowOf(frame)).nodes }),
    inspectDraw: async (ask) => replay().inspections.draw(ask).inspection,
    vertexRows: async (ask, from, count) => replay().inspections.draw(ask).rows(from, count),
    attributeValues: async (ask, location) => replay().inspections.draw(ask).vertices.valuesAt(location),
    bufferBytes: async ({ buffer, offset, length }, call) =>
      replay()
        .inspections.contents.at(buffer, call)
        .slice(offset, offset + length),
    bufferTraffic: async (buffer) => replay().inspections.buffers.traffic(buffer),
    bufferReport: async (buffer, call) => replay().inspections.buffers.report(buffer, call),
    bufferChange: async (buffer, call) => replay().inspections.buffers.change(buffer, call),
    bufferPages: async (buffer, call, pages) => replay().inspections.buffers.pages(buffer, call, pages),
    async diff(ask) {
      // Two replays take all of a worker's contexts, so the verification has to give its own back first.
      if (replay().verifying) await replay().verify(replay().turn);
      return diff(replay(), ask);
    },
    close: async () => close(),
  };

  /** Earlier questions may have left contexts open that this one does not need. */
  async function withRoom<T>(work: () => T): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof SharedMemoryError)) throw error;
      current?.releasePlayers();
      return work();
    }
  }

  const turnsOf =
    (task: Task): InTurn =>
    <T>(work: () => T) =>
      inTurn(async () => {
        task.signal.throwIfAborted();
        if (current) current.turn = task;
        try {
          return await withRoom(work);
        } catch (error) {
          if (task.signal.aborted) current?.releasePlayers();
          throw error;
        }
      }) as Promise<T>;

  return (task) => {
    const queued = oneAtATime(turnsOf(task), methods);
    const check = async (): ReturnType<ReplayService['check']> => replay().check(inTurn, task);
    // A worker has too few contexts for two captures' replays.
    const withFile: Questioning['withFile'] = (file, use) =>
      inTurn(async () => {
        current?.releasePlayers();
        task.signal.throwIfAborted();
        const servicesOfOther = createReplayServices();
        const other = servicesOfOther(new Task().endsWith(task.signal));
        try {
          await other.open(file);
          return await use(other);
        } finally {
          await servicesOfOther(new Task()).close();
        }
      }).then((result) => result);
    const service: ReplayService = {
      ...queued,
      verify: async () => replay().verify(task),
      lacks: async () => lacks(replay()),
      prepareSeeking: async () => replay().prepareSeeking(task),
      trim: async (ask) => trim(replay(), ask, task, { whole: service, withFile }),
      check,
      async explain(call) {
        const explanation = await queued.explain(call);
        if (explanation.verdict !== 'refused') return explanation;
        return refusalByMachine(explanation, await replay().verify(task)) ?? withReason(explanation, await check());
      },
    };
    return service;
  };
}

/** For a caller in the same thread, which cancels nothing. */
export const createReplayService = (): ReplayService => createReplayServices()(new Task());
