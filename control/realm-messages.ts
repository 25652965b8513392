import type { FlightSettings } from './flight.ts';
import type { LiveReport, LiveRequest, ShaderEditReport, ShaderOrder } from './live.ts';
import type { CaptureProgress, ContextListing, WebGlUse } from './recorder-control.ts';

/** The capture that the panel or the command wants. */
export interface CaptureOrder {
  id: string;
  frames: number;
  stacks: boolean;
  usedOnly?: boolean;
  /** The one realm that is to record. Left out, all of them try. */
  realm?: string;
  context?: number;
  /** From a reload: only documents made after this `Date.now()` record. */
  after?: number;
  /** End with what there is. */
  finish?: boolean;
  /** Arms the flight recorder. `frames` then means nothing. */
  flight?: FlightSettings;
  /** Why the window is to be saved, as a clause. */
  reason?: string;
}

/**
 * The only message to a document. It states all that the sender wants, so it can be repeated or lost: the
 * document starts the capture that it names, and drops any other.
 */
export interface RealmRequest {
  order?: CaptureOrder;
  /** Left out, the contexts are not listed. */
  maxObjects?: number;
  highlight?: Highlight;
  live?: LiveRequest;
  shaders?: ShaderOrder;
}

/** One realm's own canvas, or the placeholders of those that went to the worker at an address. */
export type Highlight = { realm: string; context: number } | { worker: string; width?: number; height?: number };

export const PLACE_KINDS = ['page', 'frame', 'worker'] as const;

export interface Place {
  kind: (typeof PLACE_KINDS)[number];
  url: string;
  /** In milliseconds since 1970. It tells which page a frame or worker is in, since they answer in any order. */
  madeAt: number;
}

export const WORKER_KINDS = ['dedicated', 'shared', 'service'] as const;

/** A worker, as the document that uses it sees it. */
export interface UsedWorker {
  kind: (typeof WORKER_KINDS)[number];
  url: string;
  /** It was sent one of the document's canvases. */
  hasCanvas: boolean;
}

/**
 * What a page has asked for in place of WebGL. `refused`: it asked for WebGL, and got none. `unseen`: a frame had a
 * canvas before it had the recorder.
 */
export const OTHER_CONTEXTS = ['2d', 'webgpu', 'refused', 'unseen'] as const;
export type OtherContext = (typeof OTHER_CONTEXTS)[number];

export const UNSEEN_ADVICE =
  'A sandboxed srcdoc frame does not wait for the recorder: give it a src, or use gltape record without --connect.';

/** An address can be a whole script. */
export const shortUrl = (url: string): string => (url.length > 500 ? `${url.slice(0, 500)}…` : url);

export type CaptureState<File> = CaptureProgress | { phase: 'done'; file: File } | { phase: 'failed'; message: string };

/** Comes from the page's own world, so the page can forge it. */
export interface RealmReport<File> {
  realm: string;
  place: Place;
  use: WebGlUse;
  /** After a reload, this frame would not hear in time that it is to record. */
  needsDebuggerAtLoad: boolean;
  workers: UsedWorker[];
  /** How many of the document's canvases have been handed to something that draws elsewhere. */
  placeholders: number;
  contexts?: ContextListing[];
  live?: LiveReport;
  shaders?: ShaderEditReport;
  /** Only a debugger's realm looks for these. */
  others?: OtherContext[];
  /** With a `reason`, a key, a condition or the page itself has ended it. */
  capture?: { id: string; state: CaptureState<File>; reason?: string };
}

/** Where a new document finds the `CaptureOrder` to record from load: `Symbol.for` this, or in session storage. */
export const LOAD_ORDER_KEY = 'gltape.order';

/** A script that gives its order to each document in which it runs ahead of the recorder. */
export function loadOrderScript(order: CaptureOrder): string {
  return `globalThis[Symbol.for('${LOAD_ORDER_KEY}')] = ${JSON.stringify(order)};`;
}

/** A piece of a capture's journal, which a realm sends unasked, as JSON. The page can forge it. */
export interface JournalPiece {
  order: string;
  realm: string;
  place: Place;
  /** Counts from 0. */
  index: number;
  /** How many frames that draw the journal holds, with this piece. */
  frames: number;
  base64: string;
}

/** The global function through which a debugger takes a `JournalPiece`. The recorder hides it from the page. */
export const JOURNAL_BINDING = 'gltapeJournal';

/** `Symbol.for` this holds the `CommandDoor` of a realm that got the recorder through a debugger. */
export const COMMAND_DOOR_KEY = 'gltape.command';

export interface CommandDoor {
  /** A finished file is reported by its size. */
  ask(request: RealmRequest): RealmReport<number>;
  /** A part of the finished file, in base64. */
  read(start: number, end: number): string;
}
