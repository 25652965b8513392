/** Such as "Replaying: 42%", or "Replaying: 3 s" for work that can't tell how far it has come. */
export function progressText({ doing, done }: { doing: string; done?: number }, seconds: number): string {
  return `${doing}: ${done === undefined ? `${Math.floor(seconds)} s` : `${Math.floor(100 * done)}%`}`;
}
