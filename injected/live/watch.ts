import type { LiveReport, LiveRequest, MemoryByKind } from '../../control/live.ts';
import { objectBytes } from '../../core/state/object-bytes.ts';
import { activity } from '../presentation/activity.ts';
import { afterDelay } from '../presentation/scheduling.ts';
import { active } from '../recording/active.ts';
import { LiveContext } from '../tracking/live-context.ts';
import { Growth } from './growth.ts';
import { FrameMeter } from './meter.ts';

/** DevTools can close without a word. Counted in timer ticks, so that a long frame does not count. */
const PATIENCE_SECONDS = 4;

let meter: FrameMeter | undefined;
let growth: Growth | undefined;
let serial = 0;
let silentSeconds: number | undefined;

function stopMeter(): void {
  meter?.stopNaming();
  meter = active.meter = activity.onFrameEnd = undefined;
}

function startMeter(): FrameMeter {
  const started = new FrameMeter();
  active.meter = started;
  started.clock.run(() => active.meter === started);
  activity.onFrameEnd = () => started.frameEnded();
  activity.noted = null;
  return started;
}

function stopWhenUnasked(): void {
  silentSeconds = (silentSeconds ?? 0) + 1;
  if (silentSeconds <= PATIENCE_SECONDS) {
    afterDelay(stopWhenUnasked, 1000);
    return;
  }
  silentSeconds = active.creationStacks = undefined;
  stopMeter();
}

/** Brings the counting in line with a request. */
export function watchLive({ isShown, mark }: LiveRequest = { isShown: false }): LiveReport | undefined {
  if (growth?.mark !== mark?.id) growth = mark && new Growth(mark.id);
  active.creationStacks = mark?.stacks ? growth?.stacks : undefined;
  if (silentSeconds !== undefined) silentSeconds = 0;
  else if (isShown || mark) stopWhenUnasked();
  const contexts = isShown ? LiveContext.all().filter(({ gl }) => !gl.isContextLost()) : [];
  if (contexts.length === 0) {
    stopMeter();
    return undefined;
  }
  const living = contexts.flatMap((context) => context.livingObjects());
  const memory: MemoryByKind = { texture: 0, buffer: 0, renderbuffer: 0 };
  for (const object of living) if (object.kind in memory) memory[object.kind as 'buffer'] += objectBytes(object);
  meter ??= startMeter();
  const report = { serial: ++serial, frames: meter.takeFrames(), memory, growth: growth?.report(living) };
  if (growth && !active.recording) meter.startNaming();
  else meter.stopNaming();
  return report;
}
