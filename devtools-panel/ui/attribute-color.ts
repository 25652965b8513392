const COLORS = 8;

/** A CSS colour that reads as text in both themes. Each further eight are shifted, so that 0 and 8 differ. */
export const attributeColor = (location: number): string =>
  `var(--attribute-${(location + 5 * Math.floor(location / COLORS)) % COLORS})`;
