import browser from 'webextension-polyfill';
import type { TabInfo } from '../../control/extension-messages.ts';
import { isEnabled, LOCAL_FILES, patternOf, siteOf } from '../../control/sites.ts';
import { noteEmbeds } from './embeds.ts';
import { updateInjection } from './injection.ts';
import { inTurn, loadChoices, saveChoice } from './settings.ts';

const PROTECTED_SITES = ['chromewebstore.google.com', 'addons.mozilla.org'];
const FILE_ACCESS = browser.runtime.getURL('').startsWith('moz-')
  ? "To record a local file, allow access to local files in the extension's permissions, or serve it on localhost."
  : 'To record a local file, turn on "Allow access to file URLs" in the extension\'s details.';

const unsupported = (reason: string): TabInfo => ({ supported: false, reason });

async function mayAccess(site: string): Promise<boolean> {
  const holds = (pattern: string): Promise<boolean> => browser.permissions.contains({ origins: [pattern] });
  if (site === LOCAL_FILES) return holds(patternOf(site));
  return (await holds(`https://${site}/*`)) || holds(`http://${site}/*`);
}

export async function describeTab(tabId: number): Promise<TabInfo> {
  // DevTools can also inspect things that are no tab, such as a worker.
  const frames = (await browser.webNavigation.getAllFrames({ tabId }).catch(() => null)) ?? [];
  const [top] = frames.sort((a, b) => a.frameId - b.frameId);
  const site = top && siteOf(top.url);
  if (!site || PROTECTED_SITES.includes(site)) {
    return unsupported('The browser lets no extension run on this page. Go to a page that uses WebGL.');
  }
  if (top.errorOccurred) return unsupported('This page did not load. Check its address and its server, then reload.');
  if (site === LOCAL_FILES && !(await browser.extension.isAllowedFileSchemeAccess())) {
    return unsupported(FILE_ACCESS);
  }
  const lacking: string[] = [];
  for (const each of new Set(frames.flatMap(({ url }) => siteOf(url) ?? [])))
    if (!(await mayAccess(each))) lacking.push(each);
  const enabled = !lacking.includes(site) && isEnabled(site, await loadChoices());
  return { supported: true, site, enabled, lacking, frames: frames.map(({ frameId, url }) => ({ frameId, url })) };
}

/** Turning a site on reloads the tab, since the recorder has to be there before the page's scripts. */
export async function setEnabled(tabId: number, enabled: boolean): Promise<TabInfo> {
  const tab = await describeTab(tabId);
  if (!tab.supported || (enabled && tab.lacking.includes(tab.site))) return tab;
  await inTurn(async () => {
    await saveChoice(tab.site, enabled);
    const frameUrls = tab.frames.map(({ url }) => url);
    if (enabled) await noteEmbeds(tabId, tab.site, frameUrls);
    await updateInjection();
  });
  if (enabled) await browser.tabs.reload(tabId);
  return { ...tab, enabled };
}

async function enableIfAllowed(): Promise<void> {
  const { awaited } = (await browser.storage.session.get('awaited')) as { awaited?: { tabId: number; site: string } };
  const tab = awaited && (await describeTab(awaited.tabId));
  if (!awaited || !tab?.supported || tab.site !== awaited.site || tab.lacking.includes(tab.site)) return;
  await browser.storage.session.remove('awaited');
  await setEnabled(awaited.tabId, true);
}

export async function enableOnceAllowed(tabId: number): Promise<void> {
  const tab = await describeTab(tabId);
  if (tab.supported) await browser.storage.session.set({ awaited: { tabId, site: tab.site } });
  await enableIfAllowed();
}

export function followAccess(): void {
  browser.permissions.onAdded.addListener(enableIfAllowed);
}
