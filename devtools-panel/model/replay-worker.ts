import { expose, transfer } from 'comlink';
import type { ReplayService } from '../../replay/service/replay-service.ts';
import { createReplayService } from '../../replay/service/service.ts';

const service = createReplayService();

// Large arrays are copied here and handed over, so that the window's thread has nothing to unpack.
expose({
  ...service,
  async inspectDraw(ask) {
    const copy = structuredClone(await service.inspectDraw(ask));
    return transfer(
      copy,
      Object.values(copy).flatMap((value) => (ArrayBuffer.isView(value) ? [value.buffer as ArrayBuffer] : [])),
    );
  },
  async attributeValues(ask, location) {
    const values = await service.attributeValues(ask, location);
    return transfer(values, [values.buffer as ArrayBuffer]);
  },
} satisfies ReplayService);
