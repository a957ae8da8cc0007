/** Runs before a build, so that missing tools are named with their cause. */
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/assemblyscript')) {
  console.error(
    'Fettle cannot be built without its development dependencies, which npm leaves out with --omit=dev and in a\n' +
      'global install from git or a folder. Run "npm pack URL" or "npm ci && npm pack", and install the tarball.',
  );
  process.exit(1);
}
if (parseInt(process.versions.node) < 26) {
  console.error(`Fettle needs Node 26 or later, and this is ${process.version}.`);
  process.exit(1);
}
