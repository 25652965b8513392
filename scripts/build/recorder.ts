import { bundleScript } from './bundle.ts';

export async function buildRecorder(): Promise<void> {
  await bundleScript('injected/standalone.ts', 'dist/recorder.js');
  await bundleScript('injected/module-entry.ts', 'dist/recorder-module.js', 'es');
}
