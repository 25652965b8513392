import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.ts';

export default defineConfig({
  ...base,
  outputDir: '../../test-results',
  timeout: 600_000,
  projects: [{ name: 'packages', testDir: '.' }],
});
