import { spawn } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { projectRoot } from './server.ts';

/** Starts the built command. */
export function startCommand(words: string[], env: Record<string, string> = {}, timeout = 110_000) {
  return spawn(process.execPath, [join(projectRoot, 'dist/cli.js'), ...words], {
    env: { ...process.env, ...env },
    timeout,
  });
}

const PROGRESS_LINE = /^[A-Z][^:\n]*: \d+(%| s)\.\n/gm;

/** Lines of progress come only when the machine is slow, so they are given apart from the rest of `stderr`. */
export async function runCommand(words: string[], env: Record<string, string> = {}, timeout?: number) {
  const child = startCommand(words, env, timeout);
  const exit = new Promise((resolve) => child.on('close', resolve));
  const [stdout, stderr, code] = await Promise.all([text(child.stdout), text(child.stderr), exit]);
  return { stdout, stderr: stderr.replace(PROGRESS_LINE, ''), progress: stderr.match(PROGRESS_LINE) ?? [], code };
}

/** Runs a command that has to succeed. */
export async function commandJson(...words: string[]) {
  const { stdout, stderr, code } = await runCommand([...words, '--json']);
  expect(code, stderr + stdout).toBe(0);
  return JSON.parse(stdout);
}

/** `gltape replay --png`, in software as the tests' own browser draws. */
export async function replayToPixels(file: string, ...words: string[]) {
  const result = await commandJson('replay', file, '--software', '--png', `${file}.png`, ...words);
  const { width, height, data } = decode(await readFile(`${file}.png`));
  return { result, width, height, pixels: Buffer.from(data as Uint8Array) };
}

export function flipRows(pixels: Buffer, height: number) {
  const row = pixels.length / height;
  return Buffer.concat(Array.from({ length: height }, (_, y) => pixels.subarray(y * row, (y + 1) * row)).reverse());
}
