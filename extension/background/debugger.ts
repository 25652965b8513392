import browser from 'webextension-polyfill';
import { DEBUGGER_PORT } from '../../control/extension-messages.ts';

const { chrome } = globalThis as { chrome?: { debugger?: { detach(target: { tabId: number }): Promise<void> } } };

/** An attachment outlives the panel that made it, and each new worker would then wait for that panel for ever. */
export function detachAfterPanels(): void {
  browser.runtime.onConnect.addListener((port) => {
    if (!port.name.startsWith(DEBUGGER_PORT) || !port.sender?.url?.startsWith(browser.runtime.getURL(''))) return;
    const tabId = Number(port.name.slice(DEBUGGER_PORT.length));
    port.onDisconnect.addListener(() => chrome?.debugger?.detach({ tabId }).catch(() => {}));
  });
}
