import type { Capture } from '../../core/format/capture.ts';
import { wordsOfCall } from '../subjects/subjects.ts';
import { callText } from './calls.ts';
import { type Outline, sectionsAround } from './outline.ts';

/** `buffer#1` names one object, and so does not fit `buffer#12` or `framebuffer#1`. */
function patternOf(word: string): RegExp {
  const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(/^[a-z]*#\d+$/i.test(word) ? `\\b${literal}\\b` : literal, 'i');
}

const isExcluding = (word: string): boolean => /^-[a-z]/i.test(word);

/** Text fits when it has every word of the query, in any case, and none of those that begin with a minus sign. */
export function textMatcher(query: string): (text: string) => boolean {
  const terms = (query.match(/\S+/g) ?? []).map((word) => {
    const excludes = isExcluding(word);
    return { excludes, pattern: patternOf(excludes ? word.slice(1) : word) };
  });
  return (text) => terms.every(({ excludes, pattern }) => pattern.test(text) !== excludes);
}

/** The names of a call's groups and its pass, and those of the object that it draws or leads up to. */
function namesAround(capture: Capture, outline: Outline, call: number): string {
  const [, ...around] = sectionsAround(outline, call).map((index) => outline.sections[index]);
  const innermost = around.at(-1);
  const own = innermost?.kind === 'object' ? wordsOfCall(capture, innermost.last) : '';
  return [...around.map(({ name }) => name), own].join(' ');
}

/**
 * Looks at a call's line, at the names around it, and at the error that it raised. `name` says that an object's names
 * alone fit, so that none of its calls stands out.
 */
export function callMatcher(
  capture: Capture,
  outline: Outline,
  errors: ReadonlyMap<number, string>,
  query: string,
): (call: number) => 'name' | 'call' | undefined {
  if (query.trim() === '') return () => 'call';
  const fits = textMatcher(query);
  const mayFitByName = !query.split(/\s+/).some(isExcluding);
  let [section, names, fitsByName] = [-1, '', false];
  return (call) => {
    if (outline.sectionOf[call] !== section) {
      section = outline.sectionOf[call];
      names = namesAround(capture, outline, call);
      fitsByName = mayFitByName && outline.sections[section].kind === 'object' && fits(names);
    }
    if (fitsByName) return 'name';
    return fits(`${callText(capture, call)} ${names} ${errors.get(call) ?? ''}`) ? 'call' : undefined;
  };
}
