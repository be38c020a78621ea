import { textOf } from './utf8.ts';

/**
 * JSON data on their way between threads. A browser holds on to a cloned message until its next full collection,
 * which at 100,000 Items comes to some 170 MB. Bytes that are handed over can be freed as soon as they are read.
 */
export type Parcel<T> = ArrayBuffer & { readonly holds?: T };

export function pack<T>(value: T): Parcel<T> {
  return new TextEncoder().encode(JSON.stringify(value)).buffer;
}

/** Empties the parcel. */
export function unpack<T>(parcel: Parcel<T>): T {
  const text = textOf(new Uint8Array(parcel));
  parcel.transfer(0);
  return JSON.parse(text) as T;
}
