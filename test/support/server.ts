import { fileURLToPath } from 'node:url';
import { mediaTypeOf, sendFromFolder } from '../../node/server/files.ts';
import { listenOnLoopback } from '../../node/server/loopback.ts';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Names for sites that are not localhost. A test's browser maps them to loopback. */
export const TEST_SITES = ['shop.test', 'widget.test', 'other.test'];

type Served = string | Uint8Array | { body: string | Uint8Array; headers: Record<string, string> };

/**
 * Serves the project's folder on a free loopback port. `pages` are served ahead of it, by path
 * (`{ '/a.html': '<canvas>' }`), and can be added to later. Gives `{ origin, port, close }`.
 */
export function startServer(pages: Record<string, Served> = {}) {
  return listenOnLoopback(
    async (path, response) => {
      const page = pages[path];
      if (page === undefined) return sendFromFolder(response, projectRoot, path);
      const { body, headers } = typeof page === 'object' && 'body' in page ? page : { body: page, headers: {} };
      const type = path.endsWith('/') ? 'text/html' : mediaTypeOf(path);
      response.writeHead(200, { 'content-type': type, ...headers }).end(body);
      return true;
    },
    { hosts: ['127.0.0.1', 'localhost', 'app.localhost', ...TEST_SITES] },
  );
}
