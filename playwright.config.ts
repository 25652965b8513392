import { defineConfig } from '@playwright/test';
import { flagDisabling } from './node/browser/features.ts';
import { findBrowser } from './node/browser/find.ts';
import { graphicsFlags, headlessEnvironment } from './node/browser/flags.ts';

const launchOptions = {
  executablePath: findBrowser(),
  args: [...graphicsFlags({ software: true, draftExtensions: true }), await flagDisabling()],
  env: headlessEnvironment({ software: true }),
};

export default defineConfig({
  testMatch: '*.spec.ts',
  // Software rendering uses every core, but a test also waits for its browser much of the time.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { launchOptions },
  projects: [
    { name: 'browser', testDir: 'test/browser', testIgnore: 'viewer/**' },
    // Compositing the panel with SwiftShader would take half of these tests' time.
    {
      name: 'viewer',
      testDir: 'test/browser/viewer',
      use: { launchOptions: { ...launchOptions, args: [...launchOptions.args, '--disable-gpu-compositing'] } },
    },
    { name: 'extension', testDir: 'test/extension' },
  ],
});
