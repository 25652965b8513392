import { defineConfig } from '@playwright/test';
import { findBrowser } from './node/browser/find.ts';
import { graphicsFlags, headlessEnvironment } from './node/browser/flags.ts';

export default defineConfig({
  testMatch: '*.spec.ts',
  // Software rendering uses every core, but a test also waits for its browser much of the time.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    launchOptions: {
      executablePath: findBrowser(),
      args: graphicsFlags({ software: true, draftExtensions: true }),
      env: headlessEnvironment({ software: true }),
    },
  },
  projects: [
    { name: 'browser', testDir: 'test/browser' },
    { name: 'extension', testDir: 'test/extension' },
  ],
});
