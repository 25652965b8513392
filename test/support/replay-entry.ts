import { openCapture } from '../../core/format/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { Player } from '../../replay/player.ts';
import { createReplayService } from '../../replay/service.ts';

Object.assign(globalThis, { openCapture, StateCursor, Player, createReplayService });
