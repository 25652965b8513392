// `gltape/playwright`. docs/testing.md describes it.
export { type Gltape, test } from './fixtures.ts';
export { expect } from './matchers.ts';
