spec: test/**/*.test.ts
node-option:
  - import=tsx
  - expose-gc
timeout: 20000
reporter: dot
require: test/support/cleanup.ts
