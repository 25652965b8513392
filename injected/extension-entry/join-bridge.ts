import { BRIDGE_EVENTS } from '../../control/extension-messages.ts';
import { installRecorder } from '../install.ts';
import { createRealm } from '../realm/realm.ts';

/** Installs the recorder and answers the bridge. Runs before the page's scripts, before or after the bridge does. */
export function joinBridge(): void {
  // Old polyfills replace these later.
  const { Blob, CustomEvent } = window;
  const { parse } = JSON;
  let bridge: EventTarget | null = null;
  const answer = createRealm(
    installRecorder(),
    (detail) => bridge?.dispatchEvent(new CustomEvent(BRIDGE_EVENTS.journal, { detail })),
    (bytes) => new Blob([bytes]),
  );

  const accept = (offer: Event): void => {
    offer.preventDefault();
    const channel = (offer as FocusEvent).relatedTarget;
    bridge = channel;
    channel?.addEventListener(BRIDGE_EVENTS.request, (request) => {
      const detail = answer(parse((request as CustomEvent<string>).detail));
      channel.dispatchEvent(new CustomEvent(BRIDGE_EVENTS.report, { detail }));
    });
  };
  window.addEventListener(BRIDGE_EVENTS.offer, accept, { once: true });
  window.dispatchEvent(new Event(BRIDGE_EVENTS.ready));
}
