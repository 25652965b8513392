import type { PageCode } from '../../model/host.ts';
import { fetchText, isMapHeader, mapCommentOf, textFromBase64 } from '../../model/source-maps.ts';

interface Resource {
  url: string;
  getContent(done: (content: string | null, encoding: string) => void): void;
}

type Exchange = { request: { url: string }; response: { headers: { name: string; value: string }[] } };

/** The parts of Chrome's API that Firefox lacks. */
interface Devtools {
  inspectedWindow: { getResources?(done: (resources: Resource[]) => void): void };
  network: { getHAR(done: (log: { entries: Exchange[] }) => void): void };
  panels: { openResource?(url: string, line: number, column: number, done: () => void): void };
}

/** Only scripts that the inspected page has loaded are read, so a capture can't make DevTools fetch anything. */
export function pageCode(): PageCode | undefined {
  const { inspectedWindow, network, panels } = (globalThis as unknown as { chrome: { devtools: Devtools } }).chrome
    .devtools;
  if (!inspectedWindow.getResources || !panels.openResource) return undefined;

  /** DevTools knows the headers only of what was loaded while it was open. */
  async function mapHeaderOf(url: string, text: string): Promise<string | undefined> {
    const { entries } = await new Promise<{ entries: Exchange[] }>((resolve) => network.getHAR(resolve));
    const seen = entries.findLast(({ request }) => request.url === url);
    if (seen) return seen.response.headers.find(({ name }) => isMapHeader(name))?.value;
    return mapCommentOf(text) ? undefined : (await fetchText(url, 'HEAD').catch(() => undefined))?.mapHeader;
  }

  return {
    async read(url, script) {
      const resources = await new Promise<Resource[]>((resolve) => inspectedWindow.getResources?.(resolve));
      const resource = resources.find((each) => each.url === url);
      if (!resource && script) return fetchText(url);
      if (!resource) throw new Error('the inspected page has not loaded it');
      const text = await new Promise<string>((resolve) =>
        resource.getContent((content, encoding) =>
          resolve(encoding === 'base64' ? textFromBase64(content ?? '') : (content ?? '')),
        ),
      );
      return { text, mapHeader: script ? undefined : await mapHeaderOf(url, text) };
    },
    open: ({ url, line, column }) => panels.openResource?.(url, line - 1, column - 1, () => {}),
  };
}
