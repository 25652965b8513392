import * as v from 'valibot';
import { OBJECT_KINDS } from '../core/api/table/kinds.ts';
import { type JournalPiece, OTHER_CONTEXTS, PLACE_KINDS, type RealmReport, WORKER_KINDS } from './realm-messages.ts';

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const label = v.optional(v.string());
const kind = v.picklist(OBJECT_KINDS);

const context = v.object({
  id: count,
  api: v.picklist(['webgl', 'webgl2']),
  width: count,
  height: count,
  label,
  lost: v.boolean(),
  objectCounts: v.record(kind, count),
  objects: v.array(v.object({ id: count, kind, label, summary: v.string() })),
});

const amount = v.pipe(v.number(), v.finite());

const live = v.object({
  serial: count,
  frames: v.array(
    v.object({ ms: v.optional(amount), draws: count, triangles: amount, uploadedBytes: amount, links: count }),
  ),
  memory: v.object({ texture: amount, buffer: amount, renderbuffer: amount }),
  growth: v.optional(
    v.object({
      mark: v.string(),
      groups: v.array(v.object({ kind, label, summary: v.string(), stack: label, count, bytes: amount })),
      count,
      bytes: amount,
    }),
  ),
});

const load = v.object({ seconds: amount, bytes: count });

const state = v.variant('phase', [
  v.object({ phase: v.literal('waiting') }),
  v.object({ phase: v.literal('recording'), frames: count, calls: count, held: v.optional(load) }),
  v.object({ phase: v.literal('packing'), done: count, total: count }),
  v.object({ phase: v.literal('done'), file: v.unknown() }),
  v.object({ phase: v.literal('failed'), message: v.string() }),
]);

const place = v.object({ kind: v.picklist(PLACE_KINDS), url: v.string(), madeAt: amount });

const report = v.object({
  realm: v.string(),
  place,
  use: v.picklist(['none', 'context', 'drawn']),
  needsDebuggerAtLoad: v.boolean(),
  workers: v.array(v.object({ kind: v.picklist(WORKER_KINDS), url: v.string(), hasCanvas: v.boolean() })),
  placeholders: count,
  contexts: v.optional(v.array(context)),
  live: v.fallback(v.optional(live), undefined),
  shaders: v.optional(v.object({ order: label, edited: count, programs: count, failure: label })),
  others: v.optional(v.array(v.picklist(OTHER_CONTEXTS))),
  capture: v.optional(v.object({ id: v.string(), state, reason: label })),
});

const piece = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ order: v.string(), realm: v.string(), place, index: count, frames: count, base64: v.string() }),
);

/** A page can put anything into its report. What has another shape counts as no report. The file is not checked. */
export function checkReport(answer: unknown): RealmReport<unknown> | undefined {
  const result = v.safeParse(report, answer);
  return result.success ? result.output : undefined;
}

export function checkPiece(text: unknown): JournalPiece | undefined {
  const result = v.safeParse(piece, text);
  return result.success ? result.output : undefined;
}
