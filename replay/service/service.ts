import { withReason } from '../../analysis/explain/rejections.ts';
import { openCapture } from '../../core/format/container/open.ts';
import type { InTurn } from '../../core/steps/slices.ts';
import { pagePicture } from '../playback/page-picture.ts';
import { diff } from './diff.ts';
import { createExperiments } from './experiments.ts';
import { lacks } from './lacks.ts';
import { OpenReplay } from './open-replay.ts';
import type { ReplayService } from './replay-service.ts';
import { trim } from './trim.ts';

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

/** Works in a page and in a worker. */
export function createReplayService(): ReplayService {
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
  const queued = oneAtATime<Omit<ReplayService, 'verify' | 'verified' | 'lacks' | 'check' | 'prepareSeeking' | 'trim'>>(
    inTurn,
    {
      ...createExperiments(replay),
      async open(file) {
        const capture = openCapture(file);
        close();
        current = new OpenReplay(capture);
      },
      pictureAt: async (call, context) => replay().playerFor(context).seek(call).picture(),
      pagePicture: async (context) => pagePicture(replay().capture, context),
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
        await replay().verifying;
        return diff(replay(), ask);
      },
      close: async () => close(),
    },
  );
  return {
    ...queued,
    verify: async () => replay().verify(),
    verified: async () => ({ done: replay().verified, total: replay().capture.tape.length }),
    lacks: async () => lacks(replay()),
    prepareSeeking: async () => replay().prepareSeeking(),
    trim: async (ask) => trim(replay(), ask),
    check: async () => replay().check(inTurn),
    async explain(call) {
      const explanation = await queued.explain(call);
      return explanation.verdict === 'refused' ? withReason(explanation, await replay().check(inTurn)) : explanation;
    },
  };
}
