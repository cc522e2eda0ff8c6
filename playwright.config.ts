import { defineConfig } from '@playwright/test';
import { browserLaunchOptions } from './scripts/lib/browser.mjs';

export default defineConfig({
  testDir: 'e2e',
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  timeout: 240_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    browserName: 'chromium',
    launchOptions: await browserLaunchOptions(),
    viewport: { width: 1360, height: 900 },
    locale: 'en-US',
    timezoneId: 'UTC',
    screenshot: 'only-on-failure',
    // A film of every test would keep a core busy.
    trace: { mode: 'retain-on-failure', screenshots: false },
  },
});
