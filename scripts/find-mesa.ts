import { existsSync, readdirSync } from 'node:fs';

const LIBRARIES = ['libEGL.so.1', 'libEGL_mesa.so.0', 'libGLESv2.so.2', 'dri/swrast_dri.so'];

/** Whether Chromium can draw with Mesa's llvmpipe, the tests' second driver. */
export function hasMesa(): boolean {
  if (process.platform !== 'linux') return false;
  const byArchitecture = readdirSync('/usr/lib').filter((name) => name.includes('-linux-'));
  return ['lib', 'lib64', ...byArchitecture.map((name) => `lib/${name}`)].some((folder) =>
    LIBRARIES.every((library) => existsSync(`/usr/${folder}/${library}`)),
  );
}
