import puppeteer from 'puppeteer-core';
import { findFirefox } from '../../scripts/find-firefox.ts';
import { TEST_SITES } from '../support/server.ts';

/** With a window, since a headless Firefox has no WebGL. */
export const launchFirefox = ({ args = [], preferences = {} } = {}) =>
  puppeteer.launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    headless: false,
    defaultViewport: null,
    args: ['--width=1300', '--height=950', ...args],
    extraPrefsFirefox: {
      'webgl.force-enabled': true,
      'webgl.enable-draft-extensions': true,
      'network.dns.localDomains': TEST_SITES.join(),
      ...preferences,
    },
  });
