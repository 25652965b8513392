import { basename } from 'node:path';
import type { Command } from 'commander';
import { wholeNumber } from '../../questions/definition/kinds.ts';
import { builtFile } from '../built-files.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { localPath } from '../local-path.ts';
import { printLines, tell } from '../output/terminal.ts';
import { sendFromFolder } from '../server/files.ts';
import { listenOnLoopback } from '../server/loopback.ts';
import type { SharedFlags } from './flags.ts';
import { addCommand, parserOf } from './flags.ts';
import { readCapture } from './read-capture.ts';

const CAPTURE_PATH = 'capture.gltape';

async function open(path: string | undefined, { port, json }: SharedFlags & { port?: number }): Promise<void> {
  const file = path === undefined ? undefined : (await readCapture(path)).file;
  const server = await listenOnLoopback(
    async (asked, response, { method }) => {
      if (method !== 'GET' && method !== 'HEAD') return false;
      response.setHeader('cross-origin-resource-policy', 'same-origin').setHeader('x-content-type-options', 'nosniff');
      if (!file || asked !== `/${CAPTURE_PATH}`) return sendFromFolder(response, builtFile('viewer'), asked);
      response.setHeader('content-type', 'application/octet-stream').setHeader('cache-control', 'no-store').end(file);
      return true;
    },
    { port },
  ).catch((error) => {
    throw new CommandError(`The viewer cannot be served on port ${port ?? 0}: ${reasonOf(error)}.`);
  });
  const query =
    path === undefined ? '' : `?${new URLSearchParams({ capture: CAPTURE_PATH, name: basename(localPath(path)) })}`;
  const url = `${server.origin}/${query}`;
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close());
  // One line, since a script has to read it while this still runs.
  await printLines([json ? JSON.stringify({ url }) : url]);
  tell('Open that address in a browser. Press Ctrl+C to stop.');
}

export function addOpen(program: Command): void {
  addCommand(program, 'open', 'Serve the viewer on loopback and print its address')
    .argument('[file]', 'a capture to show')
    .option('--port <number>', 'the port to use (default: a free one)', parserOf(wholeNumber(0, 65535)))
    .action(open);
}
