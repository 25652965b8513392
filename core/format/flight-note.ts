/** How the note on why a window was saved begins. It names the context that was the cause, if one was. */
export const FLIGHT_NOTE = 'The flight recorder saved';
/** How that note's reason begins, if the last frame was too slow. */
export const SLOW_FRAME_REASON = 'a frame took';
