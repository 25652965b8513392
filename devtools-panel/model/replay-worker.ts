import { expose, transfer } from 'comlink';
import { createReplayHost, type ReplayHost } from '../../replay/service/host.ts';

const host = createReplayHost();

const buffersOf = (values: unknown[]): ArrayBuffer[] =>
  values.flatMap((value) => (ArrayBuffer.isView(value) ? [value.buffer as ArrayBuffer] : []));

// Large arrays are copied here and handed over, so that the window's thread has nothing to unpack.
expose({
  ...host,
  async ask(id, call) {
    const answer = await host.ask(id, call);
    if (call[0] === 'attributeValues') return transfer(answer, buffersOf([answer]));
    if (call[0] !== 'inspectDraw') return answer;
    const copy = structuredClone(answer as object);
    return transfer(copy, buffersOf(Object.values(copy)));
  },
} satisfies ReplayHost);
