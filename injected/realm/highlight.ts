/** The colour that DevTools lays over an element. */
const TINT = 'rgb(111 168 220 / 0.66)';
/** Each request renews a highlight, so one whose panel has closed goes by itself. */
const LIFETIME_MS = 2500;

const animate = globalThis.Element?.prototype.animate;
let shown: Animation[] = [];

/** An animation changes no node, attribute or style sheet, works in a closed shadow root, and is beyond any CSP. */
export function highlightCanvases(canvases: HTMLCanvasElement[]): void {
  for (const animation of shown) animation.cancel();
  shown = canvases.map((canvas) => {
    // An outline that is drawn inwards as far as the middle covers the canvas.
    const width = Math.floor(Math.min(canvas.offsetWidth, canvas.offsetHeight) / 2);
    const look = { outline: `${width}px solid ${TINT}`, outlineOffset: `${-width}px` };
    return animate.call(canvas, [look, look], LIFETIME_MS);
  });
}
