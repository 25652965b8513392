import { get, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Unlike `fetch`, this sends the path and the Host header as they are given. */
export async function getFromLoopback(port: number, path: string, host = `127.0.0.1:${port}`) {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    get({ host: '127.0.0.1', port, path, headers: { host } }, resolve).on('error', reject);
  });
  return { status: response.statusCode, body: await buffer(response) };
}
