/** How the note on why a window was saved begins. It names the context that was the cause, if one was. */
export const FLIGHT_NOTE = 'The flight recorder saved';
