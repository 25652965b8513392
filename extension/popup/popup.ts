import browser from 'webextension-polyfill';
import type { BackgroundRequest, TabInfo } from '../../control/extension-messages.ts';
import { patternOf } from '../../control/sites.ts';

const status = document.getElementById('status') as HTMLElement;
const button = document.getElementById('switch') as HTMLButtonElement;
const allow = document.getElementById('allow') as HTMLButtonElement;

function describe(tab: TabInfo, justChanged: boolean): string {
  if (!tab.supported) return tab.reason;
  if (tab.enabled) return `On for ${tab.site}. Open DevTools and choose the WebGL panel to capture a frame.`;
  if (justChanged) return `Off for ${tab.site}. Pages that are open keep the recorder until they are reloaded.`;
  return `Off for ${tab.site}. The recorder has to be in the page before it starts.`;
}

async function turnOn(tabId: number, { site, lacking }: Extract<TabInfo, { supported: true }>): Promise<void> {
  if (lacking.includes(site)) browser.runtime.sendMessage({ type: 'enable-once-allowed', tabId });
  if (lacking.length > 0) await browser.permissions.request({ origins: lacking.map(patternOf) });
  await askAndShow({ type: 'set-enabled', tabId, enabled: true });
}

async function askAndShow(request: BackgroundRequest): Promise<void> {
  try {
    const tab: TabInfo = await browser.runtime.sendMessage(request);
    status.textContent = describe(tab, request.type === 'set-enabled');
    button.hidden = !tab.supported;
    if (!tab.supported) return;
    const { tabId } = request;
    button.textContent = tab.enabled ? 'Turn off' : 'Turn on and reload';
    button.onclick = () =>
      tab.enabled ? askAndShow({ type: 'set-enabled', tabId, enabled: false }) : turnOn(tabId, tab);
    allow.hidden = !tab.enabled || tab.lacking.length === 0;
    allow.textContent = `Allow its frames from ${tab.lacking.join(', ')}`;
    allow.onclick = () => turnOn(tabId, tab);
  } catch (error) {
    status.textContent = `That did not work: ${(error as Error).message}`;
  }
}

const [active] = await browser.tabs.query({ active: true, currentWindow: true });
await askAndShow({ type: 'describe-tab', tabId: active?.id ?? browser.tabs.TAB_ID_NONE });
