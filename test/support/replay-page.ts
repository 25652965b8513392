import { join } from 'node:path';
import { openReplayPage } from '../../node/replay-host/browser-replay.ts';
import { projectRoot } from './server.ts';

/** Keeps the command's replay page for as long as `use` runs. */
export async function withReplayPage(browser, use) {
  const { service, close } = await openReplayPage(browser, join(projectRoot, 'dist/cli/replay-page.js'));
  try {
    return await use(service);
  } finally {
    await close();
  }
}
