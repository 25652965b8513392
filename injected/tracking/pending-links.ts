// A link goes on in the background until the page asks about it. To ask GL what it gave would wait for it, so the
// recorder leaves room for that report, and fills it in once the page has waited itself or the link has ended.

import * as GL from '../../core/api/gl.ts';
import { LateString } from '../../core/format/pools.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { reportLink } from './link-report.ts';
import type { LiveContext } from './live-context.ts';
import { trackedOf } from './stamps.ts';

interface PendingLink {
  context: LiveContext;
  program: WebGLProgram;
  report: LateString;
  /** The program was in use, so the page can draw with the link and never ask about it. */
  isUsed: boolean;
}

/** By the program's model. */
const pending = new WeakMap<GlObject, PendingLink>();
/** Those that a recording has left room for. */
const wanted = new Set<PendingLink>();

const pendingOf = (program: unknown): PendingLink | undefined => {
  const model = typeof program === 'object' && program ? trackedOf(program)?.model : undefined;
  return model && pending.get(model);
};

/** Undefined when the page has not enabled the one way to ask without waiting. */
const hasEnded = ({ context: { gl, state }, program }: PendingLink): boolean | undefined =>
  state.has('KHR_parallel_shader_compile')
    ? gl.getProgramParameter(program, GL.COMPLETION_STATUS_KHR) !== false
    : undefined;

export const isLinkPending = (program: GlObject): boolean => pending.has(program);

function close(link: PendingLink, mayAsk = true): void {
  pending.delete(trackedOf(link.program)?.model as GlObject);
  if (wanted.delete(link) && mayAsk) link.report.text = JSON.stringify(reportLink(link.context, link.program));
}

/** Runs just after `linkProgram`. */
export function linkBegan(context: LiveContext, program: WebGLProgram): void {
  const model = trackedOf(program)?.model;
  const { feedback } = context.state;
  // GL refuses the link in each of these cases but that of a deleted program in use.
  if (model?.owner !== context.state || model.deleted || feedback.value.active.value?.program === model) return;
  pending.set(model, {
    context,
    program,
    report: new LateString('null'),
    isUsed: context.state.program.value === model,
  });
}

/** Runs after a call of the page's that waits for a program's link. */
export function linkAwaited(model: GlObject | null | undefined): void {
  const link = model && pending.get(model);
  if (link) close(link);
}

/** Runs before a program is deleted or linked again. A link that the page never looked at may stay without a report. */
export function linkDiscarded(program: unknown): void {
  const link = pendingOf(program);
  if (link) close(link, wanted.has(link) && (link.isUsed || hasEnded(link) === true));
}

/** The room for the report of a link that the page has not waited for. Undefined when GL can be asked at once. */
export function lateReportOf(program: WebGLProgram): LateString | undefined {
  const link = pendingOf(program);
  if (link) wanted.add(link);
  return link?.report;
}

export function reportEndedLinks(): void {
  for (const link of wanted) if (hasEnded(link)) close(link);
}

/** For a recording that has ended. The page runs on during each `pause`. */
export async function reportAllLinks(pause: () => Promise<void>): Promise<void> {
  for (const link of [...wanted]) {
    while (wanted.has(link) && hasEnded(link) === false) await pause();
    if (wanted.has(link)) close(link);
  }
}
