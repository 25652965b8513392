import { writeFile } from 'node:fs/promises';
import type { TestInfo } from '@playwright/test';

/** As a file in the test's own folder, so that its name is of use to `gltape open` too. */
export async function attach(info: TestInfo, name: string, bytes: Uint8Array): Promise<void> {
  const taken = info.attachments.filter((each) => each.name === name).length;
  const path = info.outputPath(taken > 0 ? `${taken + 1}-${name}` : name);
  await writeFile(path, bytes);
  info.attachments.push({ name, path, contentType: name.endsWith('.png') ? 'image/png' : 'application/octet-stream' });
}
