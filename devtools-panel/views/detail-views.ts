import type { FunctionComponent } from 'preact';
import { BufferView } from './buffer/buffer-view.tsx';
import { CallView } from './call/call-view.tsx';
import { CostView } from './cost/cost-view.tsx';
import { DiffView } from './diff/diff-view.tsx';
import { FrameGraph } from './frame-graph/frame-graph-view.tsx';
import { ImagesView } from './image/images-view.tsx';
import { MeshView } from './mesh/mesh-view.tsx';
import { ObjectsView } from './objects/objects-view.tsx';
import { OverviewView } from './overview/overview-view.tsx';
import { PixelHistory } from './pixel/pixel-view.tsx';
import { ProblemsView } from './problems/problems-view.tsx';
import { ShaderView } from './shader/shader-view.tsx';
import { ShareView } from './share/share-view.tsx';
import { StateView } from './state/state-view.tsx';
import { SummaryView } from './summary/summary-view.tsx';
import { SuspectsView } from './suspects/suspects-view.tsx';
import { TimelineView } from './timeline/timeline-view.tsx';
import { WiringView } from './wiring/wiring-view.tsx';

/** A view gets its capture from `useSession`, and a link reaches it by its `id`. */
export interface DetailView {
  id: string;
  title: string;
  View: FunctionComponent;
}

/** The tabs of the details pane. Each answers one question of the user's, with one view or a few. */
export const DETAIL_TABS: { title: string; question: string; views: DetailView[] }[] = [
  {
    title: 'Overview',
    question: 'What is this?',
    views: [{ id: 'overview', title: 'Overview', View: OverviewView }],
  },
  {
    title: 'Problems',
    question: 'What is wrong?',
    views: [
      { id: 'suspects', title: 'Suspects', View: SuspectsView },
      { id: 'problems', title: 'Checks', View: ProblemsView },
    ],
  },
  {
    title: 'Geometry',
    question: 'Why does it have this shape?',
    views: [
      { id: 'mesh', title: 'Mesh', View: MeshView },
      { id: 'buffer', title: 'Buffer', View: BufferView },
      { id: 'wiring', title: 'Wiring', View: WiringView },
    ],
  },
  {
    title: 'Shading',
    question: 'Why does it have this colour?',
    views: [
      { id: 'images', title: 'Images', View: ImagesView },
      { id: 'shader', title: 'Shader', View: ShaderView },
      { id: 'pixel', title: 'Pixel', View: PixelHistory },
    ],
  },
  {
    title: 'GL',
    question: 'What did the page tell WebGL?',
    views: [
      { id: 'state', title: 'State', View: StateView },
      { id: 'call', title: 'Call', View: CallView },
      { id: 'objects', title: 'Objects', View: ObjectsView },
    ],
  },
  {
    title: 'Frame',
    question: 'What about the whole capture?',
    views: [
      { id: 'summary', title: 'Summary', View: SummaryView },
      { id: 'timeline', title: 'Timeline', View: TimelineView },
      { id: 'passes', title: 'Passes', View: FrameGraph },
      { id: 'cost', title: 'Cost', View: CostView },
      { id: 'diff', title: 'Diff', View: DiffView },
      { id: 'share', title: 'Share', View: ShareView },
    ],
  },
];
