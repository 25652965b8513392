import type { Capture } from '../../core/format/capture.ts';
import { callText } from './calls.ts';
import { type Outline, sectionsAround } from './outline.ts';

/** `buffer#1` names one object, and so does not fit `buffer#12` or `framebuffer#1`. */
function patternOf(word: string): RegExp {
  const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(/^[a-z]*#\d+$/i.test(word) ? `\\b${literal}\\b` : literal, 'i');
}

/** Text fits when it has every word of the query, in any case, and none of those that begin with a minus sign. */
export function textMatcher(query: string): (text: string) => boolean {
  const terms = (query.match(/\S+/g) ?? []).map((word) => {
    const excludes = /^-[a-z]/i.test(word);
    return { excludes, pattern: patternOf(excludes ? word.slice(1) : word) };
  });
  return (text) => terms.every(({ excludes, pattern }) => pattern.test(text) !== excludes);
}

/** Looks at a call's line, at the names of its groups, and at the error that it raised. */
export function callMatcher(
  capture: Capture,
  outline: Outline,
  errors: ReadonlyMap<number, string>,
  query: string,
): (call: number) => boolean {
  if (query.trim() === '') return () => true;
  const fits = textMatcher(query);
  let section = -1;
  let groupNames = '';
  return (call) => {
    if (outline.sectionOf[call] !== section) {
      section = outline.sectionOf[call];
      const [, ...groups] = sectionsAround(outline, call);
      groupNames = groups.map((index) => outline.sections[index].name).join(' ');
    }
    return fits(`${callText(capture, call)} ${groupNames} ${errors.get(call) ?? ''}`);
  };
}
