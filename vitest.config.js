import { defineConfig } from 'vitest/config';

// Generous, because tests start real servers and hash real passwords. No test asserts a time.
const timeouts = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    // By default a core is left free, but most tests spend their time waiting for a server.
    maxWorkers: '100%',
    projects: [
      { test: { name: 'main', include: ['test/**/*.test.js'], exclude: ['test/browser/**'], ...timeouts } },
      { test: { name: 'browser', include: ['test/browser/**/*.test.js'], ...timeouts } },
    ],
  },
});
