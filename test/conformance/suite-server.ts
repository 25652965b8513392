import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { sendFromFolder } from '../../node/server/files.ts';
import { listenOnLoopback } from '../../node/server/loopback.ts';

/** Serves the suite, with `workerPrefix` ahead of each worker's script. Pages post their captures to `captures`. */
export async function serveSuite(root: string, workerPrefix = '') {
  const captures: Buffer[] = [];
  const server = await listenOnLoopback(
    async (path, response, request) => {
      const [, number] = /^\/capture\/(\d*)$/.exec(path) ?? [];
      if (request.method === 'POST') captures.push(await buffer(request));
      if (number !== undefined || path === '/') {
        response.writeHead(200, { 'cache-control': 'no-store', 'content-type': 'text/html' }).end(captures[number]);
      } else if (request.headers['sec-fetch-dest'] === 'worker' && !path.includes('..')) {
        const script = await readFile(join(root, path), 'utf8');
        response.writeHead(200, { 'content-type': 'text/javascript' }).end(`${workerPrefix}\n${script}`);
      } else return sendFromFolder(response, root, path);
      return true;
    },
    { hosts: ['127.0.0.1', 'localhost'] },
  );
  return { ...server, captures };
}
