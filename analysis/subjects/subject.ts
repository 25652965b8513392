import { printable } from '../../core/text/printable.ts';

/** What a draw is of, in the page's own names. */
export interface Subject {
  engine: string;
  object?: string;
  /** From the scene's root down to the object itself. */
  path?: string[];
  material?: string;
  geometry?: string;
  pass?: string;
}

/** Such as `"Vase" (material "Brass")`. Safe to print. */
export function subjectText({ object, material, pass }: Subject): string {
  const made = material === undefined ? '' : `material "${material}"`;
  if (object !== undefined) return printable(`"${object}"${made && ` (${made})`}`);
  return printable(made || (pass === undefined ? '' : `pass "${pass}"`));
}

/** All of a subject's names, for a search to look through. */
export const subjectWords = ({ object, path = [], material, geometry, pass }: Subject): string =>
  printable([object, ...path, material, geometry, pass].filter((name) => name !== undefined).join(' '));
