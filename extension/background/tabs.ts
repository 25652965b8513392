import browser from 'webextension-polyfill';
import type { TabInfo } from '../../control/extension-messages.ts';
import { isEnabled, LOCAL_FILES, siteOf } from '../sites.ts';
import { noteEmbeds } from './embeds.ts';
import { updateInjection } from './injection.ts';
import { inTurn, loadChoices, saveChoice } from './settings.ts';

const PROTECTED_SITES = ['chromewebstore.google.com', 'addons.mozilla.org'];
const FILE_ACCESS = browser.runtime.getURL('').startsWith('moz-')
  ? "To record a local file, allow access to local files in the extension's permissions, or serve it on localhost."
  : 'To record a local file, turn on "Allow access to file URLs" in the extension\'s details.';

const unsupported = (reason: string): TabInfo => ({ supported: false, reason });

/** Firefox lets the user take back the access that the manifest asks for, and so does Chrome. */
async function mayAccess(site: string): Promise<boolean> {
  const holds = (scheme: string): Promise<boolean> =>
    browser.permissions.contains({ origins: [`${scheme}://${site}/*`] });
  return (await holds('https')) || holds('http');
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
  if (site !== LOCAL_FILES && !(await mayAccess(site))) {
    return unsupported(`The browser keeps gltape out of ${site}. Allow access to sites in the extension's settings.`);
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
