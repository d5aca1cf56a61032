import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

export default defineConfig({
  root: import.meta.dirname,
  base: './',
  plugins: [react()],
  // A window that is open may still be reading the old build.
  build: { outDir: '../dist/renderer', modulePreload: false, emptyOutDir: false, license: { fileName: 'licences.md' } },
})
