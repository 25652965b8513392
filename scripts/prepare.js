// npm runs this before it packs or publishes, and when it installs gltape from git. It also runs it after installing
// the checkout's own packages, when no build is wanted: `npm run setup` makes that one.
import { realpathSync } from 'node:fs';
import { build, installPackages, root } from './setup/packages.js';

const { npm_command: command = '', npm_config_local_prefix: project, npm_config_global: isGlobal } = process.env;
const isInCheckout = project && isGlobal !== 'true' && realpathSync(project) === realpathSync(root);

if (!isInCheckout || !/^(ci|install)/.test(command)) {
  installPackages();
  build();
}
