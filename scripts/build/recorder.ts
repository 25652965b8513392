import { bundleScript } from './bundle.ts';

export function buildRecorder(): Promise<void> {
  return bundleScript('injected/standalone.ts', 'dist/recorder.js');
}
