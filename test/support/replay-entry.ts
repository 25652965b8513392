import { listPaints } from '../../analysis/images/paint-targets.ts';
import { paints } from '../../core/api/functions.ts';
import { effectOf } from '../../core/effects/effect-of.ts';
import { objectAt, visitPainted, writtenTargetOf } from '../../core/effects/written-objects.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { Player } from '../../replay/playback/player.ts';
import { OpenReplay } from '../../replay/service/open-replay.ts';
import { createReplayService } from '../../replay/service/service.ts';

Object.assign(globalThis, { openCapture, listPaints, StateCursor, Player, OpenReplay, createReplayService });
Object.assign(globalThis, { effectOf, objectAt, paints, visitPainted, writtenTargetOf });
