/** Strings through the browser's i18n. Each feature keeps its own in a `messages.json` beside its code. */
import { browser } from 'wxt/browser';
import { fillMessage, type Values } from '../../../pipeline/verdict/wording.ts';

/** The message for `key`, with each `{name}` filled from `values`. An unknown key stands for itself. */
export function t(key: string, values?: Values): string {
  const lookUp = browser.i18n.getMessage as (name: string) => string;
  return fillMessage(lookUp(key) || key, values);
}

/** A moment in the user's language, with its time zone. */
export function formatTime(time: string | number, timeZone?: string): string {
  return new Date(time).toLocaleString(browser.i18n.getUILanguage(), {
    year: 'numeric',
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    timeZoneName: 'short',
    timeZone,
  });
}
