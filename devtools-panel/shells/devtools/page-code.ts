import type { PageCode } from '../../model/host.ts';
import { fetchText, textFromBase64 } from '../../model/source-maps.ts';

interface Resource {
  url: string;
  getContent(done: (content: string | null, encoding: string) => void): void;
}

/** The parts of Chrome's API that Firefox lacks. */
interface Devtools {
  inspectedWindow: { getResources?(done: (resources: Resource[]) => void): void };
  panels: { openResource?(url: string, line: number, column: number, done: () => void): void };
}

/** Only scripts that the inspected page has loaded are read, so a capture can't make DevTools fetch anything. */
export function pageCode(): PageCode | undefined {
  const { inspectedWindow, panels } = (globalThis as unknown as { chrome: { devtools: Devtools } }).chrome.devtools;
  if (!inspectedWindow.getResources || !panels.openResource) return undefined;
  return {
    async read(url, script) {
      const resources = await new Promise<Resource[]>((resolve) => inspectedWindow.getResources?.(resolve));
      const resource = resources.find((each) => each.url === url);
      if (!resource && script) return fetchText(url);
      if (!resource) throw new Error('the inspected page has not loaded it');
      return new Promise((resolve) =>
        resource.getContent((content, encoding) =>
          resolve(encoding === 'base64' ? textFromBase64(content ?? '') : (content ?? '')),
        ),
      );
    },
    open: ({ url, line, column }) => panels.openResource?.(url, line - 1, column - 1, () => {}),
  };
}
