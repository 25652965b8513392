// Holds no state in memory: the browser stops this script whenever it likes, and starts it for the next event.
import browser, { type Runtime } from 'webextension-polyfill';
import type { BackgroundRequest } from '../../control/extension-messages.ts';
import { detachAfterPanels } from './debugger.ts';
import { followEmbeds } from './embeds.ts';
import { updateInjection } from './injection.ts';
import { inTurn } from './settings.ts';
import { describeTab, enableOnceAllowed, followAccess, setEnabled } from './tabs.ts';

async function answer(message: BackgroundRequest): Promise<unknown> {
  switch (message.type) {
    case 'describe-tab':
      return describeTab(message.tabId);
    case 'set-enabled':
      return setEnabled(message.tabId, message.enabled);
    case 'enable-once-allowed':
      return enableOnceAllowed(message.tabId);
    case 'ask-frame':
      return browser.tabs.sendMessage(message.tabId, message.request, { frameId: message.frameId }).catch(() => null);
  }
}

browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) => {
  // Only the extension's own pages may ask; nothing that runs in a web page may.
  if (sender.url?.startsWith(browser.runtime.getURL(''))) return answer(message as BackgroundRequest);
});
// Listening is what starts this script with the browser.
browser.runtime.onStartup.addListener(() => {});
followEmbeds();
followAccess();
detachAfterPanels();
inTurn(updateInjection);
