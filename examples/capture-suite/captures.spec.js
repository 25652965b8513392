// One test for each capture in a folder. `npx playwright test --shard=1/3` runs a third of them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'gltape/playwright';

const folder = process.env.CAPTURES ?? fileURLToPath(new URL('captures', import.meta.url));
const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.gltape'));

// Every machine has to list them in the same order.
for (const name of names.sort()) {
  test(name, async ({ gltape }) => {
    await expect(await gltape.open(join(folder, name))).toReplayExactly({ tolerant: true });
  });
}
