import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Keeps all that tests make under one folder, and the user's own settings out of reach. Returns what removes it. */
export function enterSandbox() {
  const sandbox = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-test-')));
  for (const name of Object.keys(process.env))
    if (/^(AWS|AZURE|GOOGLE|GCLOUD|GCE|STORAGE_EMULATOR)_/.test(name) && name !== 'AWS_CA_BUNDLE')
      delete process.env[name];
  const nothing = path.join(sandbox, 'nothing');
  Object.assign(process.env, {
    STACSMITH_TEST_SANDBOX: sandbox,
    STACSMITH_HOME: path.join(sandbox, 'home'),
    AWS_ACCESS_KEY_ID: 'S3RVER',
    AWS_SECRET_ACCESS_KEY: 'S3RVER',
    AWS_CONFIG_FILE: nothing,
    AWS_SHARED_CREDENTIALS_FILE: nothing,
    // Without these, an SDK that lacks credentials would ask the instance-metadata address.
    AWS_EC2_METADATA_DISABLED: 'true',
    AZURE_TOKEN_CREDENTIALS: 'EnvironmentCredential',
    METADATA_SERVER_DETECTION: 'none',
  });
  return () => fs.rmSync(sandbox, { recursive: true, force: true });
}
