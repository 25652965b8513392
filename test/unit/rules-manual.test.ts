import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RULE_SEVERITIES } from '../../analysis/checks/all-rules.ts';

const SEVERITY_OF_SECTION = { Errors: 'error', Warnings: 'warning', Advice: 'advice' };

test('the manual has a whole entry for each rule, under its severity', () => {
  const manual = readFileSync(new URL('../../docs/rules.md', import.meta.url), 'utf8').replaceAll('\r', '');
  const entries = manual.split(/^## /m).flatMap((section) => {
    const [title, ...texts] = section.split(/^### /m);
    return texts.map((text) => ({ id: text.split('\n')[0], severity: SEVERITY_OF_SECTION[title.trim()], text }));
  });
  expect(entries.map(({ id, severity }) => [id, severity]).sort()).toEqual([...RULE_SEVERITIES].sort());
  for (const { text } of entries) expect(text).toMatch(/^\S+\n\n\S.+```js\n\/\/ Wrong\n.+\/\/ Right\n.+```\n\n\S/s);
});
