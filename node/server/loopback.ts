import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface LoopbackServer {
  /** Such as `http://127.0.0.1:40123`. */
  origin: string;
  port: number;
  close(): Promise<void>;
}

/** Answers a request for a decoded path, or returns false for "not found". */
export type Responder = (path: string, response: ServerResponse, request: IncomingMessage) => Promise<boolean>;

export interface LoopbackOptions {
  port?: number;
  /** The only host names answered, so that no site can reach the server by pointing its own name at loopback. */
  hosts?: string[];
}

function refuse(response: ServerResponse, status: number, text: string): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { 'content-type': 'text/plain' }).end(text);
}

export async function listenOnLoopback(
  respond: Responder,
  { port = 0, hosts = ['127.0.0.1', 'localhost'] }: LoopbackOptions = {},
): Promise<LoopbackServer> {
  const server = createServer(async (request, response) => {
    const host = request.headers.host?.toLowerCase().replace(/:\d+$/, '') ?? '';
    if (!hosts.includes(host)) return refuse(response, 403, 'This server does not answer to that host name.');
    try {
      const path = decodeURIComponent(new URL(`http://host${request.url}`).pathname);
      if (!(await respond(path, response, request))) refuse(response, 404, 'Not found.');
    } catch {
      refuse(response, 400, 'The request could not be answered.');
    }
  });
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
  const bound = (server.address() as AddressInfo).port;
  return {
    origin: `http://${hosts[0]}:${bound}`,
    port: bound,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
