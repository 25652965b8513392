import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../support/server.ts';

const DOCS = readdirSync(join(projectRoot, 'docs')).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', 'CONTRIBUTING.md', 'store/listing.md', ...DOCS.map((name) => `docs/${name}`)].map((page) =>
  join(projectRoot, page),
);
const read = (file) => readFileSync(file, 'utf8');

const anchorsOf = (file) =>
  [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link of the manual leads somewhere', () => {
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const file = path ? join(dirname(page), path) : page;
        return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('every source file and folder that the manual names exists', () => {
  const names = PAGES.flatMap(
    (page) =>
      read(page).match(
        /(?<=`|tsx )(core|gl|control|analysis|questions|node|injected|replay|extension|devtools-panel|scripts|test|examples)\/[\w./-]*(?=`)/g,
      ) ?? [],
  );
  expect(names.length).toBeGreaterThan(0);
  expect(names.filter((name) => !existsSync(join(projectRoot, name)))).toEqual([]);
});

test('the README lists every page', () => {
  expect(DOCS.filter((name) => !read(PAGES[0]).includes(`(docs/${name})`))).toEqual([]);
});
