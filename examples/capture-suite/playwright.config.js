import { defineConfig } from '@playwright/test';

export default defineConfig({
  // Without this, Playwright shards by file, and all of these tests are in one.
  fullyParallel: true,
  use: {
    launchOptions: {
      // Left out, it is the browser that `npx playwright install chromium` brings.
      executablePath: process.env.GLTAPE_BROWSER,
      // The renderer of `gltape record --software`. A capture from any other replays closely, not exactly.
      args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--enable-webgl-draft-extensions'],
    },
  },
});
