import type { CaptureProgress, LiveContext } from '../protocol/recorder-control.ts';

/** The capture that the panel or the command wants. */
export interface CaptureOrder {
  id: string;
  frames: number;
  stacks: boolean;
  /** The one realm that is to record. Left out, all of them try. */
  realm?: string;
  context?: number;
  /** From a reload: only documents made after this `Date.now()` record. */
  after?: number;
  /** End with what there is. */
  finish?: boolean;
}

/**
 * The only message to a document. It states all that the sender wants, so it can be repeated or lost: the
 * document starts the capture that it names, and drops any other.
 */
export interface RealmRequest {
  order?: CaptureOrder;
  /** Left out, the contexts are not listed. */
  maxObjects?: number;
}

export type CaptureState<File> = CaptureProgress | { phase: 'done'; file: File } | { phase: 'failed'; message: string };

/** Comes from the page's own world, so the page can forge it. */
export interface RealmReport<File> {
  realm: string;
  contexts?: LiveContext[];
  capture?: { id: string; state: CaptureState<File> };
}

/** Where a new document finds the `CaptureOrder` to record from load: `Symbol.for` this, or in session storage. */
export const LOAD_ORDER_KEY = 'gltape.order';

/** A script that gives its order to each document in which it runs ahead of the recorder. */
export function loadOrderScript(order: CaptureOrder): string {
  return `globalThis[Symbol.for('${LOAD_ORDER_KEY}')] = ${JSON.stringify(order)};`;
}

/** `Symbol.for` this holds the `CommandDoor` of a document that `gltape record` loaded. */
export const COMMAND_DOOR_KEY = 'gltape.command';

export interface CommandDoor {
  /** A finished file is reported by its size. */
  ask(request: RealmRequest): RealmReport<number>;
  /** A part of the finished file, in base64. */
  read(start: number, end: number): Promise<string>;
}
