import { defineConfig } from 'vitest/config'

export default defineConfig({
  // The timeouts only end a test that is stuck. No test asserts a time.
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 3 * Number(process.env.PATIENCE ?? 60_000),
    hookTimeout: 60_000,
    // Many tests spend their time waiting for a network.
    maxWorkers: 3,
  },
})
