import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Keeps all that tests make under one folder, and the user's own settings out of reach. Returns what removes it. */
export function enterSandbox() {
  const sandbox = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-test-')));
  Object.assign(process.env, { STACSMITH_TEST_SANDBOX: sandbox, STACSMITH_HOME: path.join(sandbox, 'home') });
  return () => fs.rmSync(sandbox, { recursive: true, force: true });
}
