import { defineConfig } from 'vitest/config';

// The timeout only catches hangs: no test measures speed.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'package' ? 'tests/*.install.ts' : 'tests/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
