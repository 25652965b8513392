import { keywordType } from '../tree/types.ts';

const words = (text: string): Set<string> => new Set(text.split(' '));

const QUALIFIERS = 'const uniform in out inout invariant highp mediump lowp';
const QUALIFIERS_BY_VERSION: Record<number, Set<string>> = {
  100: words(`${QUALIFIERS} attribute varying`),
  300: words(`${QUALIFIERS} layout centroid flat smooth noperspective sample`),
};

export const isQualifier = (word: string, version: number): boolean => QUALIFIERS_BY_VERSION[version].has(word);

const STRUCTURAL = words('break continue do for while if else true false discard return struct precision');
const NEW_IN_300 = words('switch case default');

/** Whether the grammar gives a word a meaning, so that it can name nothing. */
export const isKeyword = (word: string, version: number): boolean =>
  STRUCTURAL.has(word) ||
  (version === 300 && NEW_IN_300.has(word)) ||
  isQualifier(word, version) ||
  keywordType(word, version) !== undefined;

const RESERVED_IN_300 =
  /^(coherent|restrict|readonly|writeonly|resource|atomic_uint|patch|subroutine|common|partition|active|filter|[iu]?(image([123]D|Cube|Buffer)|sampler([123]D|Buffer))(Array|Rect|MS|Shadow)*)$/;

export const isTakenIn300 = (word: string): boolean => isKeyword(word, 300) || RESERVED_IN_300.test(word);
