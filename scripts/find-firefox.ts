import { existsSync } from 'node:fs';
import { join } from 'node:path';

const USUAL_PLACES = [
  '/usr/bin/firefox-esr',
  '/usr/bin/firefox',
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  ...[process.env.PROGRAMFILES, process.env.LOCALAPPDATA].flatMap((folder) =>
    folder ? join(folder, 'Mozilla Firefox', 'firefox.exe') : [],
  ),
];

export const findFirefox = (): string | undefined =>
  process.env.GLTAPE_FIREFOX || USUAL_PLACES.find((path) => existsSync(path));
