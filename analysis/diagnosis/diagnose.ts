// Runs the searches, and puts what they and the rules find in order.

import type { Capture } from '../../core/format/capture.ts';
import { plural } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { RULE_SEVERITIES } from '../checks/all-rules.ts';
import type { CheckService, Finding } from '../checks/model/findings.ts';
import type { Verdict } from '../explain/explanation.ts';
import { lastCanvasPaint, listPaints, type Paint } from '../images/paint-targets.ts';
import { subjectText } from '../subjects/subject.ts';
import { UNDRAWN_BECAUSE, undrawnInLastFrame } from '../subjects/undrawn.ts';
import type { Edit } from '../values/edit.ts';
import { type Focus, type Found, SEARCHES, type Search, type Suspect } from './suspect.ts';

export interface DiagnosisService extends CheckService {
  suspects(search: Search, focus?: Focus): Promise<Found>;
  tryRemedy(edits: Edit[]): Promise<number>;
}

export interface Diagnosis {
  /** The best first. */
  suspects: Suspect[];
  draws: number;
  isComplete: boolean;
}

/** Only the first few have their remedies tried, since each takes a replay. */
const MOST_TRIED = 4;
const MOST_NAMED = 3;

/** The advice that can explain what a user sees, and whether only a faulty page gets it. */
const VISIBLE_ADVICE: Record<string, boolean | undefined> = {
  'assumed-location': true,
  'compile-in-frame': false,
  'unit-chosen-late': false,
};

/** The earlier a kind stands, the less it says: any likely suspect of the same draw that stands later, or not here, explains it. */
const SYMPTOMS = [
  'color-out-of-range',
  'hidden-draw',
  'black-draw',
  'placeholder-texture',
  'nan-written',
  'gl-error',
  'leftover-vertices',
  'vertex-out-of-range',
];

/** A suspect of these kinds explains no other. */
const BYSTANDERS = [
  'assumed-location',
  'compile-in-frame',
  'color-space',
  'canvas-alpha',
  'alpha-twice',
  'z-fighting',
  'depth-test-off',
];

/** These rules find their fault at another call than the draw that it hides. */
const HIDING_RULES: Partial<Record<Verdict, string>> = {
  depth: 'masked-clear',
  stencil: 'masked-clear',
  degenerate: 'uniform-not-finite',
};

/** After this call the picture is complete. */
export function diagnosedPaint(capture: Capture): Paint | undefined {
  const paints = listPaints(capture);
  return lastCanvasPaint(paints) ?? paints.at(-1);
}

function suspectsAmong(findings: Finding[]): Suspect[] {
  return findings.flatMap(({ rule, severity, remedy, ...finding }): Suspect[] => {
    const likely = severity === 'advice' ? VISIBLE_ADVICE[rule] : true;
    if (likely === undefined) return [];
    const remedies = remedy?.edits.length ? [remedy] : [];
    return [{ kind: rule, likely, ...finding, size: 0, isAbsence: severity === 'error', remedies }];
  });
}

function undrawnSuspects(capture: Capture, { undrawn }: Focus, hasDraws: boolean): Suspect[] {
  const objects = undrawnInLastFrame(capture).filter(
    ({ subject }) => undrawn === undefined || subject.object === undrawn,
  );
  const advice = {
    invisible: 'Set `visible` on it, on its parents and on its material.',
    layer: "Put it on one of the camera's layers.",
    culled:
      'If it should be in view, check its place and the near and far planes. If its vertices or instances have moved, in a buffer or in a shader, work its bounds out again or switch its culling off.',
    bounds: 'Call `computeBoundingSphere()` after its vertices or instances change, or set `frustumCulled` to false.',
    zoom: 'Change its least or greatest zoom.',
  };
  return [...new Set(objects.map(({ reason }) => reason))].map((reason) => {
    const own = objects.filter((each) => each.reason === reason).map(({ subject }) => subject);
    const others = own.slice(1, MOST_NAMED).map(({ object }) => printable(`"${object}"`));
    const more = own.length > MOST_NAMED ? [plural(own.length - MOST_NAMED, 'other')] : [];
    const same = own.length > 1 ? ` The same holds for ${[...others, ...more].join(', ')}.` : '';
    return {
      kind: 'not-submitted',
      likely: undrawn !== undefined || !hasDraws || reason === 'bounds',
      message: `${subjectText(own[0])} has no draw at all, because ${UNDRAWN_BECAUSE[reason]}. ${advice[reason]}${same}`,
      subject: own[0],
      ...{ calls: [], size: 0, isAbsence: true },
    };
  });
}

const depthOf = ({ kind }: Suspect): number => (SYMPTOMS.includes(kind) ? SYMPTOMS.indexOf(kind) : SYMPTOMS.length);

function isExplained(suspect: Suspect, all: Suspect[]): boolean {
  if (!SYMPTOMS.includes(suspect.kind) || suspect.calls.length === 0) return false;
  const deeper = all.filter(
    (other) => other.likely && !BYSTANDERS.includes(other.kind) && depthOf(other) > depthOf(suspect),
  );
  const { verdict, cause = -1 } = suspect;
  const isRoot = ({ kind, calls }: Suspect): boolean =>
    (!!verdict && kind === HIDING_RULES[verdict]) || (kind === 'uniform-not-finite' && calls.includes(cause));
  if (deeper.some(isRoot)) return true;
  const explained = new Set(deeper.flatMap(({ calls }) => calls));
  return suspect.calls.every((call) => explained.has(call));
}

export function ranked(all: Suspect[], focus: Focus, focused: number[]): Suspect[] {
  const calls = new Set(focused);
  const isAsked = focus.call !== undefined || focus.undrawn !== undefined;
  const concerns = (suspect: Suspect): boolean =>
    suspect.calls.some((call) => calls.has(call)) || (focus.undrawn !== undefined && suspect.kind === 'not-submitted');
  const isAnswered = all.some((suspect) => suspect.likely && concerns(suspect));
  // What is missing or misplaced at a pixel has left no draw there, and a refused call is no draw.
  const isKept = (suspect: Suspect): boolean =>
    concerns(suspect) ||
    (isAsked
      ? suspect.kind === 'gl-error'
      : !focus.pixel ||
        calls.size === 0 ||
        (isAnswered ? suspect.likely && !!suspect.isAbsence : suspect.likely || !!suspect.isAbsence));
  const rankOf = (suspect: Suspect): number[] => [
    Number(suspect.likely),
    Number(concerns(suspect)),
    Number(!BYSTANDERS.slice(0, 2).includes(suspect.kind)),
    Number(RULE_SEVERITIES.get(suspect.kind) === 'error' && suspect.kind !== 'gl-error'),
    Number(RULE_SEVERITIES.has(suspect.kind) && suspect.likely),
    suspect.size,
  ];
  return all
    .filter((suspect) => isKept(suspect) && !isExplained(suspect, all))
    .map((suspect) => ({ suspect, rank: rankOf(suspect) }))
    .sort((a, b) => b.rank.map((part, n) => part - a.rank[n]).find(Boolean) ?? 0)
    .map(({ suspect }) => suspect);
}

/** Gives all that is known after each question, and `ask` asks them one at a time. */
export async function* diagnose(
  capture: Capture,
  focus: Focus,
  ask: <T>(question: (service: DiagnosisService) => Promise<T>) => Promise<T>,
): AsyncGenerator<Diagnosis> {
  const hasDraws = listPaints(capture).some(
    ({ call }) => capture.tape.functionAt(capture.positionOf(call)).category === 'draw',
  );
  const all = [...suspectsAmong(await ask((service) => service.check())), ...undrawnSuspects(capture, focus, hasDraws)];
  let found: Omit<Found, 'suspects'> = { focused: [], draws: 0 };
  const sofar = (isComplete = false): Diagnosis => ({
    suspects: ranked(all, focus, found.focused),
    draws: found.draws,
    isComplete,
  });
  for (const search of focus.undrawn === undefined ? (Object.keys(SEARCHES) as Search[]) : []) {
    yield sofar();
    const { suspects, ...rest } = await ask((service) => service.suspects(search, focus));
    for (const suspect of suspects) {
      // An object may be drawn in several passes.
      const same = all.find(({ message }) => message === suspect.message);
      if (same) same.calls = [...same.calls, ...suspect.calls];
      else all.push(suspect);
    }
    found = rest;
  }
  for (const suspect of sofar()
    .suspects.filter(({ remedies, fix }) => remedies?.length && !fix)
    .slice(0, MOST_TRIED)) {
    yield sofar();
    for (const remedy of suspect.remedies ?? []) {
      const pixels = await ask((service) => service.tryRemedy(remedy.edits));
      if (pixels === 0) continue;
      suspect.fix = { ...remedy, pixels };
      break;
    }
  }
  yield sofar(true);
}

/** For when nothing was found. */
export function lookedAtText({ draws }: Pick<Diagnosis, 'draws'>): string {
  const searches = Object.values(SEARCHES).join('; ');
  return `The calls were checked against ${RULE_SEVERITIES.size} rules, and ${plural(draws, 'draw')} ${draws === 1 ? 'was' : 'were'} searched for ${searches}.`;
}

export const fixText = ({ description, pixels }: NonNullable<Suspect['fix']>): string =>
  `With ${description}, ${plural(pixels, 'pixel')} of the canvas ${pixels === 1 ? 'changes' : 'change'}.`;
