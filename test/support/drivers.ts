import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { flagDisabling } from '../../node/browser/features.ts';
import { findBrowser } from '../../node/browser/find.ts';
import { graphicsFlags, headlessEnvironment } from '../../node/browser/flags.ts';
import { hasMesa } from '../../scripts/find-mesa.ts';
import { projectRoot } from './server.ts';

export const DRIVERS = ['swiftshader', 'mesa'] as const;
export type Driver = (typeof DRIVERS)[number];

/** What each driver's renderer has in its name. */
export const RENDERER_NAMES = { swiftshader: /SwiftShader/, mesa: /llvmpipe/ };

/** For `test.skip(...WITHOUT_MESA)`. CI never skips. */
export const WITHOUT_MESA = [!process.env.CI && !hasMesa(), 'This needs Linux with Mesa.'] as const;

/** Chromium takes the last of two flags with one name, so these go after any others. */
const FLAGS = { swiftshader: ['--use-angle=swiftshader'], mesa: ['--use-angle=gl-egl', '--ignore-gpu-blocklist'] };
/** Mesa then draws with llvmpipe even where there is a GPU. */
const SOFTWARE = { LIBGL_ALWAYS_SOFTWARE: '1' };

const QUICK_START = await flagDisabling();

/** For `chromium.launch`, or `test.use({ launchOptions })`. */
export const launchOptionsFor = (driver: Driver, flags: string[] = []) => ({
  executablePath: findBrowser(),
  args: [...graphicsFlags({ software: true, draftExtensions: true }), QUICK_START, ...flags, ...FLAGS[driver]],
  env: { ...headlessEnvironment({ software: true }), ...SOFTWARE },
});

/** A program for `--browser` or `GLTAPE_BROWSER`: the tests' browser, held to one driver. */
export function browserProgramFor(driver: Driver): string {
  const path = join(projectRoot, 'out', `browser-on-${driver}`);
  const browser = `'${findBrowser().replaceAll("'", "'\\''")}'`;
  const lines = [
    '#!/bin/sh',
    'unset DISPLAY WAYLAND_DISPLAY',
    ...Object.entries(SOFTWARE).map(([name, value]) => `export ${name}=${value}`),
    `exec ${browser} "$@" ${FLAGS[driver].join(' ')}`,
  ];
  mkdirSync(join(projectRoot, 'out'), { recursive: true });
  // Another test may be running the program.
  writeFileSync(`${path}-${process.pid}`, `${lines.join('\n')}\n`, { mode: 0o755 });
  renameSync(`${path}-${process.pid}`, path);
  return path;
}
