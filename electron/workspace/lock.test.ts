import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { temporaryFolder } from '../../test/support/files.ts';
import { writeAtomically } from '../storage/local/atomic.ts';
import { lock } from './lock.ts';

const failing = (code) => () => {
  throw Object.assign(new Error(code), { code });
};
afterEach(() => vi.restoreAllMocks());

test('a disk without hard links can be locked', () => {
  // This is how Node reports the refusal of exFAT on Windows.
  vi.spyOn(fs, 'linkSync').mockImplementation(failing('EISDIR'));
  const file = path.join(temporaryFolder(), 'lock');
  const unlock = lock(file, 'there');
  expect(() => lock(file, 'there')).toThrow(/another build/);
  unlock();
  expect(fs.existsSync(file)).toBe(false);
});

test('a lock that was never filled is taken over', () => {
  const file = path.join(temporaryFolder(), 'lock');
  fs.writeFileSync(file, '');
  const unlock = lock(file, 'there');
  expect(JSON.parse(fs.readFileSync(file, 'utf8')).pid).toBe(process.pid);
  unlock();
});

test('a folder that is there but cannot be made, as a drive’s root, is written to', () => {
  const file = path.join(temporaryFolder(), 'catalog.json');
  vi.spyOn(fs, 'mkdirSync').mockImplementation(failing('EPERM'));
  writeAtomically(file, 'text');
  expect(fs.readFileSync(file, 'utf8')).toBe('text');
});
