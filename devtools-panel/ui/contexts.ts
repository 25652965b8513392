import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Panel } from '../model/panel.ts';
import type { Session } from '../model/session.ts';

export const PanelContext = createContext<Panel | null>(null);
export const SessionContext = createContext<Session | null>(null);

export const usePanel = (): Panel => useContext(PanelContext) as Panel;
/** For the views of an open capture. They are mounted anew for each capture. */
export const useSession = (): Session => useContext(SessionContext) as Session;
