// The questions that the file answers alone, with no browser.

import { type CallJson, callJson } from '../../analysis/calls/calls.ts';
import { type StateJson, stateJson } from '../../analysis/state/state.ts';
import type { Capture } from '../../core/format/capture.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { chooseMoment, type Moment } from '../../questions/choosing/call.ts';
import type { CallErrors } from './replay.ts';

export function* calls(capture: Capture, errors?: CallErrors): Generator<CallJson> {
  for (let index = 0; index < capture.callCount; index++) yield callJson(capture, index, errors?.get(index));
}

export function state(capture: Capture, asked: Partial<Moment>): StateJson {
  const { call, context } = chooseMoment(capture, asked);
  return stateJson(new StateCursor(capture), call, context);
}
