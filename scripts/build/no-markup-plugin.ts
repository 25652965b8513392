import type { Plugin } from 'vite';

const PREACT = /\/preact\/dist\/preact(\.module)?\.m?js$/;

/**
 * Makes Preact's `dangerouslySetInnerHTML` write text. The panel never uses it, and without it the bundle has no way to
 * turn a capture's words into markup, which `web-ext lint` checks.
 */
export function noMarkupPlugin(): Plugin {
  return {
    name: 'gltape-no-markup',
    transform: (code, id) =>
      PREACT.test(id) ? { code: code.replaceAll('.innerHTML', '.textContent'), map: null } : undefined,
  };
}
