import * as v from 'valibot';
import { OBJECT_KINDS } from '../../../core/api/kinds.ts';
import type { RealmReport } from '../../../core/remote/realm-messages.ts';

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

const state = v.variant('phase', [
  v.object({ phase: v.literal('waiting') }),
  v.object({ phase: v.literal('recording'), frames: count, calls: count }),
  v.object({ phase: v.literal('packing'), done: count, total: count }),
  v.object({ phase: v.literal('done'), file: v.instance(Blob) }),
  v.object({ phase: v.literal('failed'), message: v.string() }),
]);

const report = v.object({
  realm: v.string(),
  contexts: v.optional(v.array(context)),
  capture: v.optional(v.object({ id: v.string(), state })),
});

/** A page can put anything into its report. What has another shape counts as no report. */
export function checkReport(answer: unknown): RealmReport<Blob> | undefined {
  const result = v.safeParse(report, answer);
  return result.success ? result.output : undefined;
}
