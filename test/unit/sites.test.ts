import { expect, test } from 'vitest';
import { isEnabled, LOCAL_FILES, siteOf } from '../../control/sites.ts';

test.each([
  ['https://Shop.example:8443/a', 'shop.example'],
  ['http://[::1]:5173/', '[::1]'],
  ['blob:https://shop.example/1234', 'shop.example'],
  ['https://bücher.example/', 'xn--bcher-kva.example'],
  ['file:///a/b.html', LOCAL_FILES],
  ['http://*.example/', undefined],
  ['chrome://settings', undefined],
  ['about:blank', undefined],
  ['', undefined],
])('the site of "%s" is %s', (url, site) => {
  expect(siteOf(url)).toBe(site);
});

test('only loopback is on by default, and a choice overrides the default', () => {
  const loopback = ['localhost', 'app.localhost', '127.0.0.1', '[::1]'];
  const sites = [...loopback, 'localhost.example', 'notlocalhost', 'shop.example', LOCAL_FILES];
  expect(sites.filter((site) => isEnabled(site, new Map()))).toEqual(loopback);
  const choices = new Map(Object.entries({ localhost: false, 'shop.example': true }));
  expect(sites.filter((site) => isEnabled(site, choices))).toEqual([...loopback.slice(1), 'shop.example']);
});
