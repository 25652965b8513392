import type { DebugAsk } from '../debugger/run-record.ts';
import type { LinePlace } from '../debugger/shader-run.ts';
import type { Verdict } from '../explain/explanation.ts';
import type { ByteRange } from '../mesh/inspection.ts';
import type { Subject } from '../subjects/subject.ts';
import type { Remedy } from '../values/edit.ts';

/** One cause, however many draws and frames show it. */
export interface Suspect {
  /** A rule's id, or one of the kinds that only an experiment finds. */
  kind: string;
  /** False: it is odd, but correct pages do it too. */
  likely: boolean;
  /** What is wrong, the evidence, and what to change. Code is in backticks. */
  message: string;
  /** The first call at which it shows. */
  call?: number;
  /** The call to change. */
  cause?: number;
  subject?: Subject;
  /** All the draws that it concerns. */
  calls: number[];
  /** About how many pixels it concerns. */
  size: number;
  /** It keeps something from being seen, so the user can't point at that. */
  isAbsence?: boolean;
  /** Of a hidden draw. */
  verdict?: Verdict;
  bytes?: ByteRange;
  /** A line of a shader, in a run that shows it. */
  line?: LinePlace & { run: DebugAsk };
  /** To be tried in turn. */
  remedies?: Remedy[];
  /** The one that changed the picture. */
  fix?: Remedy & { pixels: number };
}

/** What the user has pointed at. */
export interface Focus {
  /** Of the canvas, from the top left. */
  pixel?: [x: number, y: number];
  /** A draw of an object. */
  call?: number;
  /** The name of an object that the engine left out. */
  undrawn?: string;
}

/** In the order in which they run, each with what it looks for. */
export const SEARCHES = {
  hidden: 'draws that leave nothing',
  nan: 'NaN and infinity',
  black: 'black objects and inputs with no data',
  depth: 'surfaces that fight or are in the wrong order',
  alpha: 'fringes and a canvas that shows the page',
  textures: 'stand-in textures, colour spaces and texture coordinates',
  effects: 'blurs and glows with wrong edges',
  saturated: 'colours out of range',
  shadows: 'striped or cut shadows',
} as const;

export type Search = keyof typeof SEARCHES;

export interface Found {
  suspects: Suspect[];
  /** The draws that the focus stands for. */
  focused: number[];
  /** How many draws were looked at. */
  draws: number;
}
