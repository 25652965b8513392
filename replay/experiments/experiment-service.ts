import type { SettingCall } from '../../core/api/settings.ts';
import type { ShaderType } from '../../core/api/shader-types.ts';
import type { ImageFacts, ImageRef } from '../../core/state/image-ref.ts';
import type { Aspect } from '../../core/state/rules/paints.ts';
import type { Picture } from '../replay-service.ts';

/** A change that a replay makes. The capture itself stays as it is. */
export type Edit =
  | { kind: 'skip'; call: number }
  /** For every shader whose source is `from`. */
  | { kind: 'shader'; from: string; to: string }
  /** `name` is as `getUniformLocation` takes it. For one draw, or else for all of the program's. */
  | { kind: 'uniform'; program: number; name: string; type: number; values: number[]; call?: number }
  /** Components of a uniform block's member, at these bytes of its buffer, for one draw. */
  | { kind: 'member'; call: number; buffer: number; offsets: number[]; base: ShaderType['base']; values: number[] }
  /** Setters of `SETTINGS`, with `enable` and `disable`, that hold for one call alone. */
  | { kind: 'state'; call: number; settings: SettingCall[] };

export type Texels =
  Uint8Array<ArrayBuffer> | Float32Array<ArrayBuffer> | Int32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

export interface ImageContents {
  facts: ImageFacts;
  aspect: Aspect;
  /** Those of `values`, which are less than the image's in a thumbnail. */
  width: number;
  height: number;
  /** Four for each texel, in the row order of the canvas's PNG: GL's last row first. Depth and stencil are red. */
  values: Texels;
  /** What went wrong with an edit, such as a shader's log. */
  obstacles: string[];
}

export interface ImageOptions {
  /** Makes a thumbnail whose longer side is at most this. */
  most?: number;
  edits?: Edit[];
}

export type Outcome = 'cleared' | 'written' | 'culled' | 'scissor' | 'discarded' | 'stencil' | 'depth' | 'masked';

export interface PixelEvent {
  call: number;
  before: number[];
  after: number[];
  outcome: Outcome;
  /** The call that set the state that rejected it, when the capture has that call. */
  cause?: number;
}

export type OverlayKind = 'highlight' | 'wireframe' | 'depth' | 'stencil' | 'backFaces' | 'viewport' | 'overdraw';

/** It lies over the draw's target, with straight alpha. */
export interface Overlay extends Picture {
  legend: { color: number[]; label: string; pixels?: number }[];
}

export interface ProbeAsk {
  call: number;
  /** From 1, in the fragment shader as it was linked. The value is taken after the statement on this line. */
  line: number;
  /** A variable, or any expression of a scalar or vector type. */
  expression: string;
  /** With an edit of the fragment shader, `line` counts in the edited source. */
  edits?: Edit[];
}

export interface Probe {
  width: number;
  height: number;
  /** Undefined when no fragment reached the line. */
  type?: { name: string; base: 'float' | 'int' | 'uint' | 'bool'; components: number };
  /** Four for each pixel of the draw's target, top row first. A bool is 0 or 1. */
  values: Exclude<Texels, Uint8Array>;
  /** For each pixel: 0 where the draw has no visible fragment, 1 where it has one that misses the line, else 2. */
  reached: Uint8Array;
}

export interface Timings {
  /** `clock`: there are no timer queries, so each call was waited for. */
  method: 'queries' | 'clock';
  renderer: string;
  isSoftware: boolean;
  /** For each draw, clear and blit. */
  milliseconds: Map<number, number>;
}

export type Verdict =
  | 'refused'
  | 'empty'
  | 'degenerate'
  | 'off-screen'
  | 'rasterizer-discard'
  | 'culled'
  | 'viewport'
  | 'scissor'
  | 'discarded'
  | 'stencil'
  | 'depth'
  | 'masked'
  | 'no-change'
  | 'overdrawn'
  | 'drawn';

export interface Explanation {
  call: number;
  verdict: Verdict;
  /** The call to change. Absent when it came before the capture, or nothing is to blame. */
  cause?: number;
  message: string;
  /** What survives each stage, up to the first that nothing survives. */
  stages: {
    name: 'vertices' | 'primitives' | 'on screen' | 'facing' | 'fragments' | 'passing' | 'visible pixels';
    count: number;
  }[];
  /** What the draw goes to. */
  target?: ImageRef;
  /** One change of state that was tried, and made the draw change pixels. */
  fix?: { description: string; edit: Edit; pixels: number };
}

/**
 * Experiments run one after another on a context of their own, so none leaves a trace in the replay. Pixels count
 * from the top left. Failures reject with one sentence.
 */
export interface ExperimentService {
  /** An image just after a call. */
  imageAt(image: ImageRef, call: number, options?: ImageOptions): Promise<ImageContents>;
  /** Each call up to `call` that touched a pixel. */
  pixelHistory(image: ImageRef, x: number, y: number, call: number): Promise<PixelEvent[]>;
  /** The draw's nearest primitive at a pixel of its target, numbered as the Mesh tab does. */
  primitiveAt(call: number, x: number, y: number): Promise<{ instance: number; primitive: number } | null>;
  overlay(call: number, kind: OverlayKind): Promise<Overlay>;
  probe(ask: ProbeAsk): Promise<Probe>;
  /** Compiles a source on the replay's context, and gives the log. */
  compileShader(
    context: number,
    stage: 'vertex' | 'fragment',
    source: string,
  ): Promise<{ compiled: boolean; log: string }>;
  timings(): Promise<Timings>;
  explain(call: number): Promise<Explanation>;
}
