import type { Capture } from '../../core/format/capture.ts';
import type { Player } from '../playback/player.ts';

/** Gives the players of one capture. Asking for a player may release the one that was given before. */
export interface Players {
  readonly capture: Capture;
  playerFor(context: number): Player;
  /** A player on WebGL 2, whatever the page used. */
  feedbackPlayerFor(context: number): Player;
}
