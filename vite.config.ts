import path from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: path.join(import.meta.dirname, 'renderer'),
  plugins: [react()],
  worker: { format: 'es' },
  // Nothing is inlined as a data URL, which the content security policy would refuse.
  build: { outDir: '../dist/app', emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 4000 },
});
