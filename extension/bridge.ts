// Passes the panel's request to the page's world and returns the report. Unasked, it sends only pieces of a capture's
// journal, so a page has no way to start anything in the extension.
import browser from 'webextension-polyfill';
import { BRIDGE_EVENTS, type JournalMessage } from '../control/extension-messages.ts';

function openBridge(): void {
  // A node outside the document: the page cannot listen on it, and `document.open()` leaves its listeners alone.
  const channel = document.createTextNode('');
  const offer = (): boolean =>
    !window.dispatchEvent(new FocusEvent(BRIDGE_EVENTS.offer, { relatedTarget: channel, cancelable: true }));
  if (!offer()) window.addEventListener(BRIDGE_EVENTS.ready, offer, { once: true });

  channel.addEventListener(BRIDGE_EVENTS.journal, (event) => {
    const message: JournalMessage = { type: 'journal', text: String((event as CustomEvent).detail) };
    // The id is gone once the extension has been updated or removed.
    if (browser.runtime?.id) browser.runtime.sendMessage(message).catch(() => {});
  });
  browser.runtime.onMessage.addListener(async (request: unknown) => {
    let report: unknown = null;
    const keep = (event: Event): void => {
      report = (event as CustomEvent).detail;
    };
    channel.addEventListener(BRIDGE_EVENTS.report, keep);
    channel.dispatchEvent(new CustomEvent(BRIDGE_EVENTS.request, { detail: JSON.stringify(request) }));
    channel.removeEventListener(BRIDGE_EVENTS.report, keep);
    return report;
  });
}

// A frame's first document hands its window on to the next, and this script then runs again.
const world = globalThis as { hasBridge?: true };
if (!world.hasBridge) openBridge();
world.hasBridge = true;
