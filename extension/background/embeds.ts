import browser from 'webextension-polyfill';
import { isEnabled, siteOf } from '../../control/sites.ts';
import { updateInjection } from './injection.ts';
import { inTurn, loadChoices, loadEmbeds, saveEmbeds } from './settings.ts';

/** Scripts are injected by a frame's own host, so a site that is on has its frames' hosts added while it is open. */
export async function noteEmbeds(tabId: number, site: string, frameUrls: string[]): Promise<void> {
  const embeds = await loadEmbeds();
  const known = embeds[tabId]?.site === site ? embeds[tabId].embedded : [];
  const others = frameUrls.flatMap((url) => siteOf(url) ?? []).filter((other) => other !== site);
  const embedded = [...new Set([...known, ...others])];
  if (embedded.length === known.length) return;
  await saveEmbeds({ ...embeds, [tabId]: { site, embedded } });
  await updateInjection();
}

async function forgetEmbeds(tabId: number, nextSite?: string): Promise<void> {
  const { [tabId]: left, ...rest } = await loadEmbeds();
  if (!left || left.site === nextSite) return;
  await saveEmbeds(rest);
  await updateInjection();
}

async function noteFrame(tabId: number, url: string): Promise<void> {
  const [top, choices] = await Promise.all([browser.webNavigation.getFrame({ tabId, frameId: 0 }), loadChoices()]);
  const site = top && siteOf(top.url);
  if (site && isEnabled(site, choices)) await noteEmbeds(tabId, site, [url]);
}

export function followEmbeds(): void {
  browser.webNavigation.onBeforeNavigate.addListener(({ tabId, frameId, url }) => {
    if (frameId !== 0) inTurn(() => noteFrame(tabId, url));
  });
  // A frame's redirect shows only here, in time for the next load.
  browser.webNavigation.onCommitted.addListener(({ tabId, frameId, url }) => {
    inTurn(() => (frameId === 0 ? forgetEmbeds(tabId, siteOf(url)) : noteFrame(tabId, url)));
  });
  browser.tabs.onRemoved.addListener((tabId) => inTurn(() => forgetEmbeds(tabId)));
}
