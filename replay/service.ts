import { openCapture } from '../core/format/open.ts';
import type { ReplayService } from '../core/protocol/replay-results.ts';
import { createExperiments } from './lab/experiments.ts';
import { OpenReplay } from './open-replay.ts';
import { pagePicture } from './page-picture.ts';

/** An experiment waits for the GPU between its steps, and no other question may move the replay meanwhile. */
function oneAtATime<Service extends object>(service: Service): Service {
  let last: Promise<unknown> = Promise.resolve();
  const queued =
    (method: (...args: unknown[]) => unknown) =>
    (...args: unknown[]) => {
      const answer = last.then(() => method(...args));
      last = answer.catch(() => {});
      return answer;
    };
  return Object.fromEntries(Object.entries(service).map(([name, method]) => [name, queued(method)])) as Service;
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
  const queued = oneAtATime<Omit<ReplayService, 'verify'>>({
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
    close: async () => close(),
  });
  return { ...queued, verify: async () => replay().verify() };
}
