import { spawn } from 'node:child_process';
import { cp, mkdir, mkdtemp, readFile, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { projectRoot } from './server.ts';

export async function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [name, contents] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), contents);
  }
}

/** A user's project outside the checkout. It has the built package, its dependencies and `packages`, and no others. */
export async function makeConsumer(files: Record<string, string>, packages: string[] = []) {
  const folder = await mkdtemp(join(tmpdir(), 'gltape-user-'));
  const manifest = await readFile(join(projectRoot, 'package.json'), 'utf8');
  await writeFiles(folder, { ...files, 'node_modules/gltape/package.json': manifest });
  await cp(join(projectRoot, 'dist'), join(folder, 'node_modules/gltape/dist'), { recursive: true });
  for (const name of [...Object.keys(JSON.parse(manifest).dependencies), ...packages]) {
    await mkdir(dirname(join(folder, 'node_modules', name)), { recursive: true });
    await symlink(join(projectRoot, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

export async function runNode(cwd: string, words: string[], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, words, { cwd, env: { ...process.env, ...env }, timeout: 200_000 });
  const exit = new Promise((resolve) => child.on('close', resolve));
  const [stdout, stderr, code] = await Promise.all([text(child.stdout), text(child.stderr), exit]);
  return { stdout, stderr, code };
}
