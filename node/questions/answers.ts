// The shapes of the answers that core/ has no name for. With those of core/, they are the library's declarations.

import type { Finding } from '../../analysis/checks/model/findings.ts';
import type { Difference, PictureDifference } from '../../analysis/diff/report.ts';
import type { SubDraw } from '../../analysis/draws/draw-call.ts';
import type { PixelEvent } from '../../analysis/draws/outcome.ts';
import type { DrawFigures, DrawProblem } from '../../analysis/mesh/inspection.ts';
import type { OutputColumn } from '../../analysis/shaders/vertex-variants.ts';
import type { AttributeJson } from '../../analysis/state/state.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import type { Verification } from '../../replay/verify/verification.ts';

/** JSON has no NaN or infinity. */
export type JsonNumber = number | 'NaN' | 'Infinity' | '-Infinity';

export interface ReplayAnswer extends Verification {
  exact: boolean;
}

export interface CheckAnswer {
  /** Errors first, then warnings, then advice. */
  findings: Finding[];
  /** How many findings `ignore` left out. */
  ignored: number;
}

export interface PixelAnswer {
  image: ImageRef;
  x: number;
  y: number;
  call: number;
  events: (Omit<PixelEvent, 'before' | 'after'> & {
    name: string;
    /** RGBA, 0 to 255 for 8-bit images. */
    before: JsonNumber[];
    after: JsonNumber[];
    primitive?: number;
    instance?: number;
  })[];
}

type ByRow = (JsonNumber[] | null)[];

export interface MeshAnswer {
  call: number;
  context: number;
  name: string;
  mode: string;
  indexType: string | null;
  instance: number;
  figures: DrawFigures;
  problems: DrawProblem[];
  subDraws: (SubDraw & { subDraw: number; firstRow: number; rows: number })[];
  /** By row: the vertex number. Null for a restart or a missing index. */
  indices: (number | null)[];
  /** The vertex numbers of each, a triangle's in the order that decides its facing. */
  primitives: number[][];
  facing: ('front' | 'back' | null)[];
  attributes: (AttributeJson & { name: string; locationFrom: string | null; effectiveStride: number; values: ByRow })[];
  clipPositions: ByRow;
  outputs: (OutputColumn & { values: ByRow })[];
  markedRows: { row: number; marks: string[] }[];
  markedPrimitives: { primitive: number; marks: string[] }[];
}

type Size = { width: number; height: number } | null;

export interface DiffAnswer extends Omit<Difference, 'pictures'> {
  pictures: (Omit<PictureDifference, 'a' | 'b'> & { a: Size; b: Size })[];
}
