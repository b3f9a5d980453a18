/** Builds the extension for Chromium and Firefox. docs/use.md gives the reason for each permission. */
import { defineConfig } from 'wxt';
import { bundledFiles, withoutCdnLoader } from './scripts/extension-assets.ts';
import { welcomeSamples } from './scripts/welcome-samples.ts';

const ICONS = Object.fromEntries([16, 32, 48, 128].map((size) => [size, `icons/${size}.png`]));

const POLYFILLED_BROWSER = '@wxt-dev/webextension-polyfill/browser';

const PERMISSIONS = [
  'activeTab',
  'alarms',
  'contextMenus',
  'declarativeNetRequestWithHostAccess',
  'scripting',
  'storage',
  'unlimitedStorage',
];

const CHROMIUM = {
  minimum_chrome_version: '127',
  permissions: [...PERMISSIONS, 'offscreen'],
  // Cross-origin isolation, without which WASM has no threads.
  cross_origin_embedder_policy: { value: 'require-corp' },
  cross_origin_opener_policy: { value: 'same-origin' },
};

const FIREFOX = {
  permissions: [...PERMISSIONS, 'dns'],
  browser_specific_settings: {
    gecko: {
      id: '{6f0c1d52-8a3e-4b7c-9d41-5e2a7b90c3f8}',
      strict_min_version: '140.0',
      data_collection_permissions: { required: ['none'] },
    },
  },
};

export default defineConfig({
  outDir: process.env.METASEAL_OUT_DIR ?? '.output',
  manifestVersion: 3,
  imports: false,
  zip: { excludeSources: ['dist/**', 'runs/**'] },
  manifest: ({ browser }) => ({
    name: '__MSG_extension_name__',
    description: '__MSG_extension_description__',
    default_locale: 'en',
    icons: ICONS,
    action: { default_icon: ICONS },
    host_permissions: ['<all_urls>'],
    // Declared here, as WXT's own content-script wrapper announces itself to every page.
    content_scripts: [
      {
        matches: ['<all_urls>'],
        js: ['content-script.js'],
        run_at: 'document_start',
        all_frames: true,
        match_about_blank: true,
        match_origin_as_fallback: true,
      },
    ],
    commands: {
      'verify-picture': { suggested_key: { default: 'Alt+Shift+V' }, description: '__MSG_command_verify__' },
      'check-area': { suggested_key: { default: 'Alt+Shift+S' }, description: '__MSG_area_start__' },
    },
    content_security_policy: { extension_pages: "script-src 'self' 'wasm-unsafe-eval'; object-src 'none'" },
    ...(browser === 'firefox' ? FIREFOX : CHROMIUM),
  }),
  hooks: {
    'entrypoints:found': (_, found) => {
      // WXT would make a page called "history" replace the browser's own.
      for (const entry of found) if (entry.name === 'history') entry.type = 'unlisted-page';
    },
    'vite:build:extendConfig': (entrypoints, config) => {
      // Scripts that run in web pages do without the polyfill, which would take two thirds of their 15 kB.
      if (entrypoints.every(({ type }) => type !== 'unlisted-script')) {
        config.resolve = { ...config.resolve, alias: { ...config.resolve?.alias, 'wxt/browser': POLYFILLED_BROWSER } };
      }
      // WXT rewrites import.meta.url for the service worker's sake, which hides the pages' workers from Vite.
      if (!entrypoints.every(({ inputPath }) => inputPath.endsWith('.html'))) return;
      config.plugins = config.plugins?.filter(
        (plugin) => !(plugin && 'name' in plugin && plugin.name === 'wxt:define'),
      );
    },
    'build:publicAssets': async (wxt, files) =>
      void files.push(...(await bundledFiles(wxt.config.root)), ...(await welcomeSamples(wxt.config.root))),
  },
  vite: () => ({
    plugins: [withoutCdnLoader()],
    worker: { format: 'es', plugins: () => [withoutCdnLoader()] },
    // This build of onnxruntime loads its WASM from ort/, so the captioner and the network share one copy.
    resolve: { conditions: ['onnxruntime-web-use-extern-wasm', 'module', 'browser', 'development|production'] },
    build: {
      target: 'es2023',
      modulePreload: false,
      chunkSizeWarningLimit: 2000,
      reportCompressedSize: false,
      // Dependencies misplace their purity comments, which is harmless.
      rollupOptions: { onwarn: (warning, warn) => warning.code === 'INVALID_ANNOTATION' || warn(warning) },
    },
  }),
});
