import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { integrationTests } from './test/support/kinds.ts';

const BROWSER = 'test/browser/**/*.test.ts';
const INTEGRATION = integrationTests();

export default defineConfig({
  test: {
    testTimeout: 180_000,
    hookTimeout: 300_000,
    // The default leaves a core idle, which is half of a small machine. The cap bounds the browsers' memory.
    maxWorkers: Math.min(availableParallelism(), 6),
    // The projects share one queue, in the order of their names, which puts the longest files first.
    projects: [
      { extends: true, test: { name: 'browser', include: [BROWSER], globalSetup: 'test/browser/global-setup.ts' } },
      { extends: true, test: { name: 'integration', include: INTEGRATION } },
      { extends: true, test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: [BROWSER, ...INTEGRATION] } },
    ],
  },
});
