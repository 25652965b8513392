import type { FunctionComponent } from 'preact';
import { CallView } from './call/call-view.tsx';
import { MeshView } from './mesh/mesh-view.tsx';
import { ObjectsView } from './objects/objects-view.tsx';
import { StateView } from './state/state-view.tsx';
import { SummaryView } from './summary/summary-view.tsx';

/** The tabs of the details pane. A view gets its capture from `useSession`, and a link reaches it by its `id`. */
export const DETAIL_VIEWS: { id: string; title: string; View: FunctionComponent }[] = [
  { id: 'state', title: 'State', View: StateView },
  { id: 'call', title: 'Call', View: CallView },
  { id: 'mesh', title: 'Mesh', View: MeshView },
  { id: 'objects', title: 'Objects', View: ObjectsView },
  { id: 'summary', title: 'Summary', View: SummaryView },
];
