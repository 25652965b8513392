import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CommandError } from '../command-error.ts';

/** `suffix` is a query and a fragment, which a local page may read too. */
export type Target = { url: string } | { file: string; suffix: string };

const LOCAL_HOST = /^(([\w-]+\.)*localhost|\d+(\.\d+){3}|\[[\da-f:]+\]|[\w.-]+(?=:\d))(:\d+)?([/?#]|$)/i;
const PUBLIC_HOST = /^([\w-]+\.)+(?!x?html?\b|m?js\b|gltape\b)[a-z]{2,}([/?#]|$)/i;

function localPage(path: string, suffix: string): Target {
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, 'index.html') : path;
  if (!existsSync(file)) throw new CommandError(`There is no file ${file} to record.`);
  return { file: resolve(file), suffix };
}

/** Reads an address or a path as people type them. */
export function parseTarget(typed: string): Target {
  const text = typed.trim().replace(/^~(?=[/\\])/, homedir());
  if (existsSync(text)) return localPage(text, '');
  if (/^(https?|file|data):/i.test(text)) {
    if (!URL.canParse(text)) throw new CommandError(`${text} is not a valid address.`);
    const url = new URL(text);
    return url.protocol === 'file:' ? localPage(fileURLToPath(url), url.search + url.hash) : { url: url.href };
  }
  if (/^[a-z][\w+.-]+:\/\//i.test(text)) throw new CommandError(`${text} is not an http, https or file address.`);
  const [, path, suffix] = /^([^?#]*)(.*)$/s.exec(text) as string[];
  if (existsSync(path)) return localPage(path, suffix);
  if (LOCAL_HOST.test(text)) return parseTarget(`http://${text}`);
  if (PUBLIC_HOST.test(text)) return parseTarget(`https://${text}`);
  return localPage(path, suffix);
}
