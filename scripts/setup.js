// Takes a bare clone to a finished build, with a browser to run it in.
import { build, installPackages, run } from './setup/packages.js';

installPackages();
run('Finding a browser, or installing one', 'npx tsx scripts/install-browser.ts');
build();
