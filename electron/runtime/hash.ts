import { hash } from 'node:crypto';

/** Tells contents apart. It is no defence against someone who wants two to look alike. */
export function fingerprint(contents: string | Uint8Array): string {
  return hash('sha1', contents, 'base64url');
}
