/** Starts an extension page: theme, language, title and its root component. */
import { render, type ComponentChild } from 'preact';
import { t } from './i18n.ts';
import './theme.css';

export function mount(root: ComponentChild, title?: string): void {
  document.documentElement.lang = t('ui_language');
  document.title = title ? `${title} · ${t('extension_name')}` : t('extension_name');
  render(root, document.body);
}
