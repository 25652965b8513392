import type { FunctionComponent } from 'preact';
import { BufferView } from './buffer/buffer-view.tsx';
import { CallView } from './call/call-view.tsx';
import { CostView } from './cost/cost-view.tsx';
import { DiffView } from './diff/diff-view.tsx';
import { ImagesView } from './image/images-view.tsx';
import { MeshView } from './mesh/mesh-view.tsx';
import { ObjectsView } from './objects/objects-view.tsx';
import { PixelHistory } from './pixel/pixel-view.tsx';
import { ProblemsView } from './problems/problems-view.tsx';
import { ShaderView } from './shader/shader-view.tsx';
import { ShareView } from './share/share-view.tsx';
import { StateView } from './state/state-view.tsx';
import { SummaryView } from './summary/summary-view.tsx';
import { WiringView } from './wiring/wiring-view.tsx';

/** The tabs of the details pane. A view gets its capture from `useSession`, and a link reaches it by its `id`. */
export const DETAIL_VIEWS: { id: string; title: string; View: FunctionComponent }[] = [
  { id: 'state', title: 'State', View: StateView },
  { id: 'call', title: 'Call', View: CallView },
  { id: 'problems', title: 'Problems', View: ProblemsView },
  { id: 'wiring', title: 'Wiring', View: WiringView },
  { id: 'mesh', title: 'Mesh', View: MeshView },
  { id: 'buffer', title: 'Buffer', View: BufferView },
  { id: 'images', title: 'Images', View: ImagesView },
  { id: 'pixel', title: 'Pixel', View: PixelHistory },
  { id: 'shader', title: 'Shader', View: ShaderView },
  { id: 'cost', title: 'Cost', View: CostView },
  { id: 'objects', title: 'Objects', View: ObjectsView },
  { id: 'diff', title: 'Diff', View: DiffView },
  { id: 'share', title: 'Share', View: ShareView },
  { id: 'summary', title: 'Summary', View: SummaryView },
];
