import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.ts';

// test/support/recorder-page.ts then gives Firefox's pages.
// The shared specs take their `test` from the module that this names.
process.env.GLTAPE_TEST_FIREFOX = new URL('fixtures.ts', import.meta.url).href;

export default defineConfig({
  ...base,
  outputDir: '../../test-results',
  timeout: 240_000,
  projects: [
    { name: 'firefox', testDir: '.' },
    {
      name: 'shared',
      testDir: '../browser',
      testMatch: /browser.(recorder-(calls|frames)|snapshot-(objects|targets|textures)|replay|experiments)\.spec/,
      // Firefox has no WEBGL_multi_draw, and docs/install.md tells of the two depth renderbuffers.
      grepInvert: /cached methods|renderbuffer with DEPTH_COMPONENT16|multisampled renderbuffer with DEPTH/,
    },
  ],
});
