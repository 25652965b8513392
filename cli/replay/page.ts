// Runs in the headless browser. The capture and the pixels travel over HTTP, which has no limit on their size.
import type { Verification } from '../../core/protocol/replay-results.ts';
import { createReplayService } from '../../replay/service.ts';

const service = createReplayService();

const replayPage = {
  async open(): Promise<void> {
    const response = await fetch('capture');
    await service.open(new Uint8Array(await response.arrayBuffer()));
  },
  verify: (): Promise<Verification> => service.verify(),
  async postPicture(call: number, context: number): Promise<{ width: number; height: number } | null> {
    const picture = await service.pictureAt(call, context);
    if (!picture) return null;
    await fetch('pixels', { method: 'POST', body: picture.pixels });
    return { width: picture.width, height: picture.height };
  },
};

export type ReplayPage = typeof replayPage;

Object.assign(globalThis, { replayPage });
