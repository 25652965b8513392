// Runs in the headless browser. Questions and answers travel over HTTP, which has no limit on their size.
import type { ReplayService } from '../../replay/service/replay-service.ts';
import { createReplayService } from '../../replay/service/service.ts';
import { decode, encode } from './wire.ts';

export type ServiceCall = [method: keyof ReplayService, args: unknown[]];
export type ServiceReply = { value: unknown } | { failure: string };

const service = createReplayService();

async function answerOf([method, args]: ServiceCall): Promise<ServiceReply> {
  try {
    return { value: await Reflect.apply(service[method], service, args) };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : String(error) };
  }
}

async function answerQuestion(address: string): Promise<void> {
  const question = decode(new Uint8Array(await (await fetch(address)).arrayBuffer())) as ServiceCall;
  // The browser would report any other kind of body to its debugger, whole and in base64.
  const body = new Blob(encode(await answerOf(question)));
  await (await fetch(address, { method: 'POST', body })).arrayBuffer();
}

export type AnswerQuestion = typeof answerQuestion;

Object.assign(globalThis, { answerQuestion });
