import { callText } from '../../analysis/calls/calls.ts';
import { drawnText } from '../../analysis/subjects/subjects.ts';
import type { Capture } from '../../core/format/capture.ts';

/** A call, and after it what it draws. */
export function namedCallText(capture: Capture, call: number): string {
  const drawn = drawnText(capture, call);
  return `${callText(capture, call)}${drawn && `  ${drawn}`}`;
}

/** Such as "  cause  57  bufferData(…)", in columns. */
export const callLine = (capture: Capture, role: 'call' | 'cause', call: number): string =>
  `  ${role.padEnd(5)}  ${String(call).padStart(String(capture.callCount).length)}  ${namedCallText(capture, call)}`;
