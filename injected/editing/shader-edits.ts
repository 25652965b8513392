// The shaders that the user has edited in the running page.

import type { ShaderEditReport, ShaderOrder } from '../../control/live.ts';
import type { GlFunction } from '../../core/api/functions.ts';
import type { GlObject, Link, ProgramObject } from '../../core/state/model/objects.ts';
import { active } from '../recording/active.ts';
import { reportLink } from '../tracking/link-report.ts';
import { LiveContext } from '../tracking/live-context.ts';
import { isLinkPending } from '../tracking/pending-links.ts';
import { trackedOf } from '../tracking/stamps.ts';
import { trackedFor } from '../tracking/tracked.ts';
import { EditedProgram, type StageSource, sourcesOf } from './edited-program.ts';

const NOTE = "A shader was edited in the running page, so this is not what the page's own code draws.";

/** What each source of the page's is replaced with. */
let edits = new Map<string, string>();
let report: ShaderEditReport | undefined;
let isRelinking = false;
const programs = new WeakMap<GlObject, EditedProgram>();
/** Links that the page has made since, and that the edits do not fit. */
const misfits = new WeakSet<Link>();

function editedFor(program: GlObject | null | undefined): EditedProgram | undefined {
  const edited = program && programs.get(program);
  return edited?.isCurrent ? edited : undefined;
}

const modelOf = (handle: unknown): GlObject | undefined =>
  typeof handle === 'object' && handle ? trackedOf(handle)?.model : undefined;

function translate(fn: GlFunction, args: unknown[]): { result: unknown } | undefined {
  if (isRelinking) return undefined;
  const at = fn.params.findIndex((param) => param.kind === 'object' && param.of === 'uniformLocation');
  const object = modelOf(args[Math.max(at, 0)]);
  if (object?.kind === 'uniformLocation') return editedFor(object.program)?.translateLocation(fn, args, at, object);
  return at < 0 ? editedFor(object)?.translateBlock(fn, args) : undefined;
}

interface Change {
  context: LiveContext;
  program: ProgramObject;
  edited: EditedProgram;
  sources: StageSource[];
}

/** The programs whose sources are not yet as `wanted` says. One whose link the page has not waited for comes later. */
function* changesFor(wanted: Map<string, string>): Generator<Change> {
  for (const context of LiveContext.all().filter(({ gl }) => !gl.isContextLost())) {
    for (const program of context.livingObjects()) {
      if (program.kind !== 'program' || !program.link || program.deleted || isLinkPending(program)) continue;
      const now = sourcesOf(program.link);
      const known = editedFor(program);
      const sources = (known?.sources ?? now).map(({ type, source }) => ({
        type,
        source: wanted.get(source) ?? source,
      }));
      if (sources.every(({ source }, n) => source === now[n].source)) continue;
      const linked = known ? undefined : reportLink(context, trackedFor(program).handle);
      const edited = known ?? (linked?.linked && new EditedProgram(context, program, linked));
      if (edited) yield { context, program, edited, sources };
    }
  }
}

function obstacleTo({ context: { state }, edited, sources }: Change): string | undefined {
  if (state.feedback.value.active.value)
    return 'A transform feedback is under way, in which no program can be changed.';
  if (state.program.value?.deleted) return 'The page has deleted the program that it uses, which a change would end.';
  return edited.obstacleTo(sources)?.replaceAll('\0', '').trim();
}

function carryOut(changes: Change[]): void {
  active.editedPrograms = { translate };
  isRelinking = true;
  try {
    for (const { context, program, edited, sources } of changes) {
      programs.set(program, edited);
      edited.relink(sources);
      context.caveats.add(NOTE);
      active.recording?.note(context, NOTE);
    }
  } finally {
    isRelinking = false;
  }
}

function editsAfter({ edit }: ShaderOrder): Map<string, string> {
  if (!edit) return new Map();
  const [original = edit.from] = [...edits].find(([, to]) => to === edit.from) ?? [];
  const wanted = new Map(edits).set(original, edit.to);
  if (original === edit.to) wanted.delete(original);
  return wanted;
}

/** All programs change, or none. */
function obey(order: ShaderOrder): ShaderEditReport {
  const wanted = editsAfter(order);
  const changes = [...changesFor(wanted)];
  const failure = changes.map(obstacleTo).find(Boolean);
  const isTaken = !failure && (changes.length > 0 || !order.edit);
  if (isTaken) edits = wanted;
  if (isTaken && changes.length > 0) carryOut(changes);
  if (edits.size === 0) for (const context of LiveContext.all()) context.caveats.delete(NOTE);
  return { order: order.id, programs: isTaken ? changes.length : 0, failure, edited: edits.size };
}

function editNewPrograms(): void {
  const changes = [...changesFor(edits)].filter((change) => {
    const link = change.program.link as Link;
    if (!misfits.has(link) && obstacleTo(change)) misfits.add(link);
    return !misfits.has(link);
  });
  if (changes.length > 0) carryOut(changes);
}

export function editShaders(order?: ShaderOrder): ShaderEditReport | undefined {
  if (order && order.id !== report?.order) report = obey(order);
  else if (edits.size > 0) editNewPrograms();
  return report;
}
