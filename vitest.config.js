import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: 'target/vitest',
  test: { include: ['tests/unit/**/*.test.{js,ts}'], environment: 'node', testTimeout: 60_000 },
});
