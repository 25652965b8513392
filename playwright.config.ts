import { defineConfig } from '@playwright/test';
import { launchOptionsFor } from './test/support/drivers.ts';

export default defineConfig({
  testMatch: '*.spec.ts',
  // Software rendering uses every core, but a test also waits for its browser much of the time.
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { launchOptions: launchOptionsFor('swiftshader') },
  projects: [
    { name: 'browser', testDir: 'test/browser', testIgnore: 'viewer/**' },
    // Compositing the panel with SwiftShader would take half of these tests' time.
    {
      name: 'viewer',
      testDir: 'test/browser/viewer',
      use: { launchOptions: launchOptionsFor('swiftshader', ['--disable-gpu-compositing']) },
    },
    { name: 'extension', testDir: 'test/extension' },
  ],
});
