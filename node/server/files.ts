import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { extname, join, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';

const MEDIA_TYPES: Record<string, string> = {
  '.avif': 'image/avif',
  '.cjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.gif': 'image/gif',
  '.htm': 'text/html',
  '.html': 'text/html',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.mjs': 'text/javascript; charset=utf-8',
  '.mp4': 'video/mp4',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.webm': 'video/webm',
  '.webp': 'image/webp',
  '.xhtml': 'application/xhtml+xml',
};

export function mediaTypeOf(path: string): string {
  return MEDIA_TYPES[extname(path).toLowerCase()] ?? 'application/octet-stream';
}

/** Returns false when there is no such file. */
export async function sendFile(response: ServerResponse, file: string, type = mediaTypeOf(file)): Promise<boolean> {
  const stats = await stat(file).catch(() => undefined);
  if (!stats?.isFile()) return false;
  response.writeHead(200, { 'content-type': type, 'content-length': stats.size, 'cache-control': 'no-store' });
  await pipeline(createReadStream(file), response);
  return true;
}

export function isInside(folder: string, file: string): boolean {
  return resolve(file).startsWith(join(resolve(folder), sep));
}

/** Sends the file that a URL's path names in a folder, and never one outside it. */
export async function sendFromFolder(response: ServerResponse, folder: string, path: string): Promise<boolean> {
  const file = join(folder, path.endsWith('/') ? `${path}index.html` : path);
  return isInside(folder, file) && sendFile(response, file);
}
