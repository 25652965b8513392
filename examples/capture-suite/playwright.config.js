import { defineConfig } from '@playwright/test';

export default defineConfig({
  // Without this, Playwright shards by file, and all of these tests are in one.
  fullyParallel: true,
  use: {
    launchOptions: {
      // Left out, it is the browser that `npx playwright install chromium` brings.
      executablePath: process.env.GLTAPE_BROWSER,
      // A replay is exact only on the kind of renderer that recorded it. This is that of `gltape record --software`.
      args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--enable-webgl-draft-extensions'],
    },
  },
});
