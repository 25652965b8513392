import * as v from 'valibot';
import { lastShownPaint, listPaints } from '../../analysis/images/paint-targets.ts';
import { drawOfObject } from '../../analysis/subjects/find-draw.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import type { Steps } from '../../core/steps/steps.ts';
import { type Kind, someText, wholeNumber } from '../definition/kinds.ts';

/** One context, just after one call. */
export interface CallAndContext {
  call: number;
  context: number;
}

/** What `last` is read as, until the capture is known. */
const LAST = Number.POSITIVE_INFINITY;
/** A finding or a mismatch in the snapshot is at call -1, and a script may pass that on. */
const index = wholeNumber(SNAPSHOT);

/** A call's index, or the name of an object, which stands for its draw. */
export type CallOrName = number | string;

export interface AskedCall {
  call?: CallOrName;
  context?: number;
}

function parseCall(typed: string): CallOrName {
  const text = typed.trim();
  if (text.toLowerCase() === 'last') return LAST;
  if (!/^#?[-+\d.,]*$/.test(text)) return typed;
  try {
    return index.parse(text.replace(/^#/, ''));
  } catch {
    throw new Error("It has to be a whole number from 0, last, -1 for the start of the capture, or an object's name.");
  }
}

const callKind: Kind<CallOrName> = {
  schema: v.union([index.schema, someText.schema]),
  expects: `${index.expects}, or an object's name`,
  parse: parseCall,
};

export const callIndex = { kind: callKind, placeholder: 'index' };

function indexOf(capture: Capture, asked: CallOrName | undefined): number | undefined {
  const call = typeof asked === 'string' ? parseCall(asked) : asked;
  return typeof call === 'string' ? drawOfObject(capture, call) : call;
}

/** The index that a value of `callIndex` stands for. */
export function callIn(capture: Capture, asked: CallOrName | undefined): number | undefined {
  const call = indexOf(capture, asked);
  return call === LAST ? capture.callCount - 1 : call;
}

export const callOption = {
  ...callIndex,
  description: "just after this call, or this object's draw (default: the last that drew to a canvas)",
};

export const drawOption = {
  ...callIndex,
  description: "this draw call, or an object's name (default: the last one to a canvas)",
};

export const contextOption = {
  kind: wholeNumber(0),
  placeholder: 'id',
  description: "this context, as `info` lists it (default: the call's own)",
};

/** Checks `--call` and `--context`, and fills in what was left out. */
export function chooseCall(capture: Capture, asked: AskedCall): CallAndContext {
  const { length } = capture.manifest.contexts;
  if (length === 0) throw new Error('The capture has no WebGL context.');
  if (asked.context !== undefined && asked.context >= length) {
    const known = length === 1 ? 'only context 0' : `contexts 0 to ${length - 1}`;
    throw new Error(`There is no context ${asked.context}: the capture has ${known}.`);
  }
  const call =
    callIn(capture, asked.call) ?? lastShownPaint(listPaints(capture), asked.context)?.call ?? capture.callCount - 1;
  const position = capture.positionOf(call);
  return { call, context: asked.context ?? (call === SNAPSHOT ? 0 : capture.tape.contextAt(position)) };
}

/** Checks that `--call` is a draw. Left out, it is the last draw to a canvas, or else the last of all. */
export function chooseDraw(capture: Capture, given?: CallOrName): number {
  const asked = indexOf(capture, given);
  const functionOf = (call: number) => capture.tape.functionAt(capture.positionOf(call));
  if (asked === SNAPSHOT) throw new Error('Call -1 is the start of the capture, which is no draw.');
  if (asked !== undefined && asked !== LAST && functionOf(asked).category === 'draw') return asked;
  const draws = listPaints(capture).filter(({ call }) => functionOf(call).category === 'draw');
  if (draws.length === 0) throw new Error('The capture has no draw call.');
  if (asked === LAST) return draws[draws.length - 1].call;
  if (asked === undefined) return (lastShownPaint(draws) ?? draws[draws.length - 1]).call;
  const nearest = [draws.findLast(({ call }) => call < asked), draws.find(({ call }) => call > asked)].flatMap(
    (draw) => draw?.call ?? [],
  );
  const named = nearest.length === 1 ? `draw is call ${nearest[0]}` : `draws are calls ${nearest.join(' and ')}`;
  throw new Error(`Call ${asked} is ${functionOf(asked).name}, which is no draw; the nearest ${named}.`);
}

const CALLS_PER_STEP = 4096;

/** A cursor that stands just after a call. */
export function* cursorAt(capture: Capture, call: number): Steps<StateCursor> {
  const cursor = new StateCursor(capture);
  for (let at = CALLS_PER_STEP; at < call; at += CALLS_PER_STEP) {
    cursor.seek(at);
    yield at / call;
  }
  return cursor.seek(call);
}
