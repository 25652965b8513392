import browser from 'webextension-polyfill';
import type { BackgroundRequest, TabInfo } from '../../control/extension-messages.ts';

const status = document.getElementById('status') as HTMLElement;
const button = document.getElementById('switch') as HTMLButtonElement;

function describe(tab: TabInfo, justChanged: boolean): string {
  if (!tab.supported) return tab.reason;
  if (tab.enabled) return `On for ${tab.site}. Open DevTools and choose the WebGL panel to capture a frame.`;
  if (justChanged) return `Off for ${tab.site}. Pages that are open keep the recorder until they are reloaded.`;
  return `Off for ${tab.site}. The recorder has to be in the page before it starts.`;
}

async function askAndShow(request: BackgroundRequest): Promise<void> {
  try {
    const tab: TabInfo = await browser.runtime.sendMessage(request);
    status.textContent = describe(tab, request.type === 'set-enabled');
    button.hidden = !tab.supported;
    if (!tab.supported) return;
    button.textContent = tab.enabled ? 'Turn off' : 'Turn on and reload';
    button.onclick = () => askAndShow({ type: 'set-enabled', tabId: request.tabId, enabled: !tab.enabled });
  } catch (error) {
    status.textContent = `That did not work: ${(error as Error).message}`;
  }
}

const [active] = await browser.tabs.query({ active: true, currentWindow: true });
await askAndShow({ type: 'describe-tab', tabId: active?.id ?? browser.tabs.TAB_ID_NONE });
