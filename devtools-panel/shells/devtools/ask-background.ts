import browser from 'webextension-polyfill';
import type { BackgroundRequest, BackgroundResults } from '../../../control/extension-messages.ts';

/** The browser may stop the background script before it has answered. Asking again starts it. */
export function askBackground<Request extends BackgroundRequest>(
  request: Request,
): Promise<BackgroundResults[Request['type']]> {
  const send = (): Promise<BackgroundResults[Request['type']]> => browser.runtime.sendMessage(request);
  return send().catch(send);
}
