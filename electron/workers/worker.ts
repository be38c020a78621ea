export { doBatch as default } from './work.ts';
