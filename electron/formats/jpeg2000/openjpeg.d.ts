declare module '@cornerstonejs/codec-openjpeg/decodewasmjs' {
  export interface Decoder {
    getEncodedBuffer(length: number): Uint8Array;
    decodeSubResolution(level: number, layers: number): void;
    getDecodedBuffer(): Uint8Array;
    delete(): void;
  }
  export default function load(
    hooks: Record<'print' | 'printErr', (line: string) => void>,
  ): Promise<{ J2KDecoder: new () => Decoder }>;
}
