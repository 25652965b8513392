import { existsSync } from 'node:fs';

export const findFirefox = (): string | undefined =>
  process.env.GLTAPE_FIREFOX || ['/usr/bin/firefox-esr', '/usr/bin/firefox'].find((path) => existsSync(path));
