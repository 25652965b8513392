import type { ReadonlySignal } from '@preact/signals';
import type { CaptureProgress, LiveContext } from '../core/protocol/recorder-control.ts';
import type { CodePlace } from '../core/views/stack-frames.ts';
import type { ReadText } from './model/source-maps.ts';

/** One document of the inspected tab that has the recorder. */
export interface LiveRealm {
  id: string;
  url: string;
  top: boolean;
  contexts: LiveContext[];
}

export type PageStatus =
  | { kind: 'connecting' }
  /** A page that no extension may touch; `reason` is a sentence. */
  | { kind: 'unsupported'; reason: string }
  | { kind: 'off'; site: string }
  /** The site is on, but this document was loaded without the recorder. */
  | { kind: 'needs-reload'; site: string }
  | { kind: 'on'; site: string; realms: LiveRealm[] };

export interface PageCaptureOptions {
  frames: number;
  /** Reloads the page and records from its first call. */
  fromReload: boolean;
  stacks: boolean;
  /** Left out: every context of the first realm that draws. */
  target?: { realm: string; context?: number };
  onProgress(progress: CaptureProgress | { phase: 'reloading' | 'transferring' }): void;
  signal: AbortSignal;
}

/** The page under DevTools. Failures reject with one sentence, and a cancelled capture with an `AbortError`. */
export interface InspectedPage {
  status: ReadonlySignal<PageStatus>;
  /** Turning a site on also reloads the page. */
  setEnabled(enabled: boolean): Promise<void>;
  reload(): Promise<void>;
  capture(options: PageCaptureOptions): Promise<Blob>;
  /** Ends the running capture with what it has so far. */
  finishCapture(): void;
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
