import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

// Generous, because tests start real servers and hash real passwords. No test asserts a time.
const timeouts = { testTimeout: 300_000, hookTimeout: 300_000 };

// Vite compiles no .cts file unless it is told to.
const oxc = { include: /\.c?ts$/ };

/** The tests of faults wait out the server's timeouts, which costs least while other files are left to run. */
class FaultsFirst extends BaseSequencer {
  async sort(files) {
    const isFault = ({ moduleId }) => moduleId.includes('/test/faults/');
    return (await super.sort(files)).sort((one, other) => isFault(other) - isFault(one));
  }
}

export default defineConfig({
  test: {
    // By default a core is left free, but most tests spend their time waiting for a server.
    maxWorkers: '100%',
    sequence: { sequencer: FaultsFirst },
    projects: [
      {
        oxc,
        test: {
          name: 'main',
          include: ['test/**/*.test.js'],
          exclude: ['test/browser/**', 'test/package/**'],
          // A worker keeps its modules and its runners from one file to the next.
          isolate: false,
          ...timeouts,
        },
      },
      { oxc, test: { name: 'browser', include: ['test/browser/**/*.test.js'], ...timeouts } },
      { test: { name: 'package', include: ['test/package/**/*.test.js'], ...timeouts } },
    ],
  },
});
