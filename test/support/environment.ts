import fc from 'fast-check';
import { afterAll } from 'vitest';
import { enterSandbox } from './sandbox.ts';

afterAll(enterSandbox());

fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) });
