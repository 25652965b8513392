import { openCapture } from '../../core/format/open.ts';
import { listPaints } from '../../core/state/paint-targets.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { OpenReplay } from '../../replay/open-replay.ts';
import { Player } from '../../replay/player.ts';
import { createReplayService } from '../../replay/service.ts';

Object.assign(globalThis, { openCapture, listPaints, StateCursor, Player, OpenReplay, createReplayService });
