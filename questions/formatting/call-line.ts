import { callText } from '../../analysis/calls/calls.ts';
import type { Capture } from '../../core/format/capture.ts';

/** Such as "  cause  57  bufferData(…)", in columns. */
export const callLine = (capture: Capture, role: 'call' | 'cause', call: number): string =>
  `  ${role.padEnd(5)}  ${String(call).padStart(String(capture.callCount).length)}  ${callText(capture, call)}`;
