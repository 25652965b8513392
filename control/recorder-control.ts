import type { ApiName, ObjectKind } from '../core/api/table/kinds.ts';
import type { FlightLoad, FlightSettings } from './flight.ts';
import type { LiveReport, LiveRequest, ShaderEditReport, ShaderOrder } from './live.ts';

export interface LiveObject {
  id: number;
  kind: ObjectKind;
  label?: string;
  /** What the object holds, such as "256×256" or "7,680 bytes"; empty when there is nothing to say. */
  summary: string;
}

export interface ContextListing {
  /** Counts up from 0 within one realm. */
  id: number;
  api: ApiName;
  width: number;
  height: number;
  label?: string;
  lost: boolean;
  objectCounts: Partial<Record<ObjectKind, number>>;
  /** The newest objects, as many as were asked for. */
  objects: LiveObject[];
}

export type CaptureProgress =
  | { phase: 'waiting' }
  | { phase: 'recording'; frames: number; calls: number; held?: FlightLoad }
  | { phase: 'packing'; done: number; total: number };

export interface CaptureRequest {
  frames: number;
  stacks?: boolean;
  usedOnly?: boolean;
  /** The `id` of one live context. Left out, every context is recorded. */
  context?: number;
  /** Arms the flight recorder, which counts no frames and keeps no journal. */
  flight?: FlightSettings;
  onProgress?(progress: CaptureProgress): void;
  /** Takes the bytes of the recording's journal as they come. `frames` is how many that draw it holds by then. */
  onJournal?(entry: Uint8Array[], frames: number): void;
}

export interface PendingCapture {
  /** The bytes of a `.gltape` file. Rejects with one sentence, and with an `AbortError` after `cancel`. */
  file: Promise<Uint8Array<ArrayBuffer>>;
  /** Ends the capture with what it has so far. Rejects `file` when the page has made no call yet. */
  finish(reason?: string): void;
  /** Why it was finished, as a clause for a flight recorder's note. */
  readonly reason?: string;
  cancel(): void;
  /** Brings the journal up to date, however long that takes: the page is about to go. */
  flush(): void;
}

/** How far a document or worker has come with WebGL. */
export type WebGlUse = 'none' | 'context' | 'drawn';

/** What the extension and the command line ask of the recorder in one realm. */
export interface RecorderControl {
  inventory(maxObjects: number): ContextListing[];
  /** With no request, it stops counting. */
  watch(request?: LiveRequest): LiveReport | undefined;
  /** Any call also brings the edits to the programs that the page has linked since. */
  editShaders(order?: ShaderOrder): ShaderEditReport | undefined;
  use(): WebGlUse;
  /** The canvas element or `OffscreenCanvas` of a live context. */
  canvasOf(context: number): object | undefined;
  /** Called before the page's first context exists, this records from load. Throws while another capture runs. */
  capture(request: CaptureRequest): PendingCapture;
}

/** `gltape[Symbol.for(CONTROL_KEY)]` is the realm's `RecorderControl`. */
export const CONTROL_KEY = 'gltape.control';
