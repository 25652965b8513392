import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { ANIMATE, TRIANGLE } from './pages.ts';

export const SESSION = 'session-7f3a91c2e5';
export const TOKEN = 'token-b04d66e8aa';

/** It draws once Start has been pressed, or at once with a token in storage. Its canvas follows the pixel ratio. */
const APP = `<!doctype html><body><button>Start</button><script>
  function start() { ${TRIANGLE}
    Object.assign(canvas, { width: 32 * devicePixelRatio, title: navigator.language });
    document.title = navigator.userAgent;
    if (location.search === '?black') gl.frontFace(gl.CW), gl.enable(gl.CULL_FACE);
    ${ANIMATE} }
  if (localStorage.token === '${TOKEN}') start();
  else document.querySelector('button').addEventListener('click', start);
</script>`;

const PAGES = {
  '/login': '<form action="/session"><input type="password" name="word"><button>Log in</button></form>',
  '/leaky': '<script>throw new Error("No scene for " + document.cookie + " and " + localStorage.token)</script>',
  '/flat': '<canvas></canvas><script>document.querySelector("canvas").getContext("2d").fillRect(0, 0, 9, 9)</script>',
  '/webgpu': '<script>navigator.gpu.requestAdapter().then(() => console.error("No adapter"))</script>',
};

/** An app at `/` that sends anyone without a session to `/login`. With a key and a certificate it speaks HTTPS. */
export async function startLoginSite(secure = undefined) {
  const answer = ({ url, headers }, response) => {
    const [path] = url.split('?');
    const send = (status, body, more = {}) =>
      response.writeHead(status, { 'content-type': 'text/html', ...more }).end(body);
    if (url === '/session?word=sesame') send(303, '', { location: '/', 'set-cookie': `id=${SESSION}` });
    else if (PAGES[path]) send(200, PAGES[path]);
    else if (headers.cookie?.includes(SESSION)) send(200, APP);
    else if (path === '/private') send(401, 'No');
    else send(302, '', { location: '/login?state=secret-state' });
  };
  const server = (secure ? createSecureServer(secure, answer) : createServer(answer)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `${secure ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
  const cookie = {
    name: 'id',
    value: SESSION,
    domain: '127.0.0.1',
    path: '/',
    expires: -1,
    httpOnly: false,
    secure: false,
    sameSite: 'Lax',
  };
  return {
    origin,
    cookie,
    state: { cookies: [cookie], origins: [{ origin, localStorage: [{ name: 'token', value: TOKEN }] }] },
    close: () => {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

export const LOG_IN = `export default async (page) => {
  await page.fill('[type=password]', 'sesame');
  await page.getByRole('button', { name: 'Log in' }).click();
  await page.getByRole('button', { name: 'Start' }).click();
};`;
