import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';

/** Its input ends when this process does, however that comes. The browser then writes for a moment more. */
const REMOVER = `
  let text = '';
  process.stdin.on('data', (piece) => (text += piece)).on('close', async () => {
    for (let round = 0; round < 20; round++) {
      for (const line of text.split('\\n').slice(0, -1))
        await require('node:fs/promises').rm(JSON.parse(line), { recursive: true, force: true }).catch(() => {});
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  }).setEncoding('utf8');`;

/** A browser's folders. A process of their own removes them if this one is killed. */
export class TemporaryFolders {
  readonly #folders: string[] = [];
  readonly #remover = spawn(process.execPath, ['--input-type=commonjs', '-e', REMOVER], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    windowsHide: true,
    // On Windows, a folder that is some process's working folder can't be removed.
    cwd: parse(tmpdir()).root,
    env: { ...process.env, NODE_OPTIONS: undefined, ELECTRON_RUN_AS_NODE: '1' },
  });

  constructor() {
    // Without it, they are still removed at any end but a kill.
    for (const emitter of [this.#remover, this.#remover.stdin]) emitter.on('error', () => {});
    this.#remover.unref();
    process.on('exit', this.remove);
  }

  make(): string {
    return this.adopt(mkdtempSync(join(tmpdir(), 'gltape-')));
  }

  adopt(folder: string): string {
    this.#folders.push(folder);
    this.#remover.stdin.write(`${JSON.stringify(folder)}\n`);
    return folder;
  }

  readonly remove = (): void => {
    process.off('exit', this.remove);
    this.#remover.stdin.end();
    try {
      for (const folder of this.#folders) rmSync(folder, { recursive: true, force: true });
    } catch {
      // The browser is still writing, and the remover tries again.
    }
  };
}
