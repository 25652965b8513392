import browser from 'webextension-polyfill';
import type { TabInfo } from '../../core/remote/extension-messages.ts';
import { isEnabled, LOCAL_FILES, siteOf } from '../sites.ts';
import { noteEmbeds } from './embeds.ts';
import { updateInjection } from './injection.ts';
import { inTurn, loadChoices, saveChoice } from './settings.ts';

const PROTECTED_SITES = ['chromewebstore.google.com', 'addons.mozilla.org'];

const unsupported = (reason: string): TabInfo => ({ supported: false, reason });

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
    return unsupported('To record a local file, turn on "Allow access to file URLs" in the extension\'s details.');
  }
  const enabled = isEnabled(site, await loadChoices());
  return { supported: true, site, enabled, frames: frames.map(({ frameId, url }) => ({ frameId, url })) };
}

/** Turning a site on reloads the tab, since the recorder has to be there before the page's scripts. */
export async function setEnabled(tabId: number, enabled: boolean): Promise<TabInfo> {
  const tab = await describeTab(tabId);
  if (!tab.supported) return tab;
  await inTurn(async () => {
    await saveChoice(tab.site, enabled);
    const frameUrls = tab.frames.map(({ url }) => url);
    if (enabled) await noteEmbeds(tabId, tab.site, frameUrls);
    await updateInjection();
  });
  if (enabled) await browser.tabs.reload(tabId);
  return { ...tab, enabled };
}
