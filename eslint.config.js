import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const STAGES = 'text,kernels,image,trust,watermark,provenance,compare,pipeline';

export default defineConfig(
  globalIgnores(['dist', '.output', '.wxt', '.venv', 'runs']),
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    // These run unchanged in the extension and on the command line.
    files: [`src/{${STAGES}}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', 'sharp', 'wxt', 'wxt/*'] }],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
