import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;

function project(name: string, include: string[], timeout: number, exclude: string[] = []) {
  return {
    extends: true as const,
    test: { name, include, exclude, testTimeout: timeout, hookTimeout: timeout },
  };
}

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    projects: [
      project('unit', ['{cli,components,db,lib}/**/*.test.ts'], MINUTE),
      // These start dist/cli.js, often several times, on machines that may be busy.
      project('integration', ['test/**/*.test.ts'], 3 * MINUTE, ['test/corpus/**', 'test/package/**']),
      project('corpus', ['test/corpus/**/*.test.ts'], 3 * MINUTE),
      project('package', ['test/package/**/*.test.ts'], 15 * MINUTE),
    ],
  },
});
