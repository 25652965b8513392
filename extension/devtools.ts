import browser from 'webextension-polyfill';

browser.devtools.panels.create('WebGL', '/icons/32.png', '/panel.html');
