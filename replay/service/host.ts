// The replay as another thread or process reaches it: each call has a number, by which it is watched and cancelled.
import type { ReplayService } from './replay-service.ts';
import { createReplayServices } from './service.ts';
import { type Progress, Task } from './task.ts';

export interface ReplayHost {
  ask(id: number, call: [method: keyof ReplayService, args: unknown[]]): Promise<unknown>;
  /** The calls under way that have told of themselves. It is answered between the slices of their work. */
  progress(): [id: number, Progress][];
  /** The call rejects at its next pause. */
  cancel(id: number): void;
}

export function createReplayHost(): ReplayHost {
  const serviceFor = createReplayServices();
  const tasks = new Map<number, Task>();
  return {
    async ask(id, [method, args]) {
      const task = new Task();
      tasks.set(id, task);
      try {
        const service: ReplayService = serviceFor(task);
        return await Reflect.apply(service[method], service, args);
      } finally {
        tasks.delete(id);
      }
    },
    progress: () =>
      [...tasks].flatMap(([id, { progress }]): [number, Progress][] => (progress ? [[id, progress]] : [])),
    cancel: (id) => tasks.get(id)?.cancel(),
  };
}
