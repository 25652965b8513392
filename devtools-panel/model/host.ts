import type { ReadonlySignal } from '@preact/signals';
import type { FlightSettings } from '../../control/flight.ts';
import type { Highlight, Place, UsedWorker } from '../../control/realm-messages.ts';
import type { CaptureProgress, ContextListing } from '../../control/recorder-control.ts';
import type { LiveFigures } from './live-figures.ts';
import type { LiveShaders } from './live-shaders.ts';
import type { ReadText } from './source-maps.ts';
import type { CodePlace } from './stack-frames.ts';

/** One document or worker of the inspected tab that has the recorder. */
export interface LiveRealm extends Place {
  id: string;
  /** For a worker, the address of the one that a document started: itself, or the one that it descends from. */
  outerWorker?: string;
  contexts: ContextListing[];
}

/** Whether the debugger, which workers are reached through, is attached. The user can cancel the bar that it shows. */
export type WorkerAccess = { kind: 'on' | 'off' | 'dismissed' | 'unavailable' } | { kind: 'refused'; reason: string };

/** A worker that a capture would leave out. */
export type MissedWorker = UsedWorker;

export type PageStatus =
  | { kind: 'connecting' }
  /** A page that no extension may touch; `reason` is a sentence. */
  | { kind: 'unsupported'; reason: string }
  | { kind: 'off'; site: string }
  /** The site is on, but this document was loaded without the recorder. */
  | { kind: 'needs-reload'; site: string }
  | {
      kind: 'on';
      site: string;
      realms: LiveRealm[];
      workerAccess: WorkerAccess;
      missedWorkers: MissedWorker[];
      /** The sites of its frames that the browser keeps gltape out of. */
      closedSites: string[];
    };

export interface PageCaptureOptions {
  frames: number;
  /** Reloads the page and records from its first call. */
  fromReload: boolean;
  stacks: boolean;
  usedOnly: boolean;
  /** Left out: every context in the tab. */
  target?: { realm: string; context?: number };
  /** Arms the flight recorder, in place of counting frames. */
  flight?: FlightSettings;
  onProgress(
    progress:
      | CaptureProgress
      | { phase: 'reloading' }
      | { phase: 'saving' }
      | { phase: 'transferring'; done: number; total: number },
  ): void;
  signal: AbortSignal;
}

export interface PageRecording {
  file: Blob;
  /** Of the page that drew, if that is known. */
  url?: string;
}

/** The page under DevTools. Failures reject with one sentence, and a cancelled capture with an `AbortError`. */
export interface InspectedPage {
  status: ReadonlySignal<PageStatus>;
  live: LiveFigures;
  shaders: LiveShaders;
  /** Turning a site on asks the browser for access where that is lacking, so it needs a click. It also reloads the page. */
  setEnabled(enabled: boolean): Promise<void>;
  /** Remembered for the site. Turning workers on also reloads the page. */
  setWorkersEnabled(enabled: boolean): Promise<void>;
  reload(): Promise<void>;
  /** Marks a canvas in the page, or none. */
  highlight(canvas?: Highlight): void;
  capture(options: PageCaptureOptions): Promise<PageRecording>;
  /** Ends the running capture with what it has so far. `reason` is a clause for a flight recorder's note. */
  finishCapture(reason?: string): void;
}

/** The inspected page's scripts. */
export interface PageCode {
  read: ReadText;
  /** Shows a place in DevTools' Sources, which follows source maps by itself. */
  open(place: CodePlace): void;
}

/** What a shell gives the app. */
export interface Host {
  theme: ReadonlySignal<'light' | 'dark'>;
  /** Absent in the standalone viewer. */
  page?: InspectedPage;
  code?: PageCode;
}
