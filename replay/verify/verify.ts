import { pageRendererOf } from '../../analysis/calls/info.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Mismatch } from '../playback/mismatch.ts';
import { refusalsByLacks } from '../portability/consequences.ts';
import { Lacks } from '../portability/lacks.ts';
import { type Comparisons, ContextVerifier } from './context-verifier.ts';
import { judge } from './judgement.ts';
import type { Verification } from './verification.ts';

const MOST_MISMATCHES = 100;

/** Replays every context once, and yields often, so that the caller can pause. */
export function* verifyCapture(capture: Capture, onProgress: (records: number) => void): Generator<void, Verification> {
  const { manifest } = capture;
  const { contexts } = manifest;
  const pageRenderer = pageRendererOf(manifest);
  const all: Comparisons = {
    compared: { pictures: 0, readbacks: 0, errors: 0 },
    mismatches: [],
    errors: [],
    renderer: '',
    ...(pageRenderer !== undefined && { pageRenderer }),
    slightlyOff: new Set(),
  };
  for (const context of contexts.keys()) {
    const verifier = new ContextVerifier(capture, context, all);
    for (const _ of verifier.run()) {
      onProgress(Math.floor((context * capture.tape.length + verifier.compared) / contexts.length));
      yield;
    }
  }
  all.errors.sort((a, b) => a.call - b.call);
  all.mismatches.sort((a, b) => a.call - b.call);
  const lacks = Lacks.of(capture).list();
  const byLacks = refusalsByLacks(
    capture,
    all.errors.map(({ call }) => call),
  );
  const obstacles = lacks.map(
    ({ context, call, message }): Mismatch => ({ kind: 'unsupported', context, call, message }),
  );
  const judgement = judge(all, manifest, lacks);
  const { slightlyOff: _, ...reported } = all;
  return {
    ...judgement,
    ...reported,
    mismatches: judgement.verdict === 'differs' ? [...all.mismatches, ...obstacles].slice(0, MOST_MISMATCHES) : [],
    obstacles,
    errors: all.errors.filter(({ call }) => !byLacks.has(call)),
  };
}
