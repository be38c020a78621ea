import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

// All that a test file makes lies under one folder, which goes when the file is done.
const sandbox = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-test-')));
afterAll(() => fs.rmSync(sandbox, { recursive: true, force: true }));

Object.assign(process.env, { STACSMITH_TEST_SANDBOX: sandbox, STACSMITH_HOME: path.join(sandbox, 'home') });
