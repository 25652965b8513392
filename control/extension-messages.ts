import type { RealmRequest } from './realm-messages.ts';

/** DOM events between the bridge and the page's world. All but the first two travel on a node that only they hold. */
export const BRIDGE_EVENTS = {
  ready: 'gltape:ready',
  offer: 'gltape:offer',
  request: 'gltape:request',
  report: 'gltape:report',
  journal: 'gltape:journal',
} as const;

/** All that a bridge ever sends unasked: a `JournalPiece` yet to be checked, for the panel that ordered the capture. */
export interface JournalMessage {
  type: 'journal';
  text: string;
}

/** The panel holds a port of this name, followed by a tab's id, while it has the debugger attached to that tab. */
export const DEBUGGER_PORT = 'debugger:';

export type TabInfo =
  | { supported: false; reason: string }
  /** The top frame comes first. `lacking` are the sites of its frames to which the browser has given no access. */
  | { supported: true; site: string; enabled: boolean; lacking: string[]; frames: { frameId: number; url: string }[] };

/** What the panel and the popup ask of the background script. */
export type BackgroundRequest =
  | { type: 'describe-tab'; tabId: number }
  | { type: 'set-enabled'; tabId: number; enabled: boolean }
  /** The browser closes the popup when it asks the user. */
  | { type: 'enable-once-allowed'; tabId: number }
  | { type: 'ask-frame'; tabId: number; frameId: number; request: RealmRequest };

export interface BackgroundResults {
  'describe-tab': TabInfo;
  'set-enabled': TabInfo;
  'enable-once-allowed': undefined;
  /** A `RealmReport` yet to be checked, or null from a frame without the recorder. */
  'ask-frame': unknown;
}
