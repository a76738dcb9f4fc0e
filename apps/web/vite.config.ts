import { defaultClientConditions, defineConfig } from 'vite';

export default defineConfig({
  base: './',
  resolve: { conditions: ['@polarkit/source', ...defaultClientConditions] },
  worker: { format: 'es' },
  // Vega is one large chunk, which loads after the page.
  build: { target: 'es2023', chunkSizeWarningLimit: 1000, reportCompressedSize: false },
  preview: { host: '127.0.0.1' },
});
