import { html } from '../../vendor/preact.js';
import { language, t } from '../language/translate.js';
import { useList } from '../state/loading.js';
import { prefer, theme } from '../state/preferences.js';
import { currentSpace, go, linkTo, route } from '../state/route.js';
import { session } from '../state/session.js';
import { IconButton, Select } from '../ui/controls.js';
import { askForToken } from './TokenDialog.js';

function SpacePicker() {
  /** @type {Loaded<Page<Space>>} */
  const { data } = useList('api/spaces', 1000, [route().page]);
  const names = [...new Set([...(data?.items.map((space) => space.name) ?? []), currentSpace()])];
  const choose = (/** @type {string} */ name) => go(linkTo(route().page, { space: name === 'default' ? undefined : name }));
  return html`<label class="space-picker">
    <span>${t('Space')}</span>
    <${Select} label=${t('Space')} value=${currentSpace()} options=${names.map((name) => [name, name])} onChange=${choose} />
  </label>`;
}

/** @param {{ pages: { name: string, title: string }[], current: string }} props */
export function TopBar({ pages, current }) {
  const isDark = theme() === 'dark';
  const [otherLanguage, itsName] = language() === 'en' ? ['zh-CN', '中文'] : ['en', 'English'];
  return html`<header class="top-bar">
    <a class="brand" href=${linkTo('services')}><img src="console/app/styles/logo.svg" alt="" /><span>MockServer</span></a>
    <nav>${pages.map(({ name, title }) => html`<a href=${linkTo(name)} aria-current=${name === current ? 'page' : undefined}>${title}</a>`)}</nav>
    ${session.health?.status === 'degraded' && html`<a class="tag warn" href=${linkTo('services')}>${t('Needs attention')}</a>`}
    ${session.server && html`<${SpacePicker} />`}
    <button class="quiet" lang=${otherLanguage} onClick=${() => prefer('language', otherLanguage)}>${itsName}</button>
    <${IconButton} icon=${isDark ? 'sun' : 'moon'} label=${isDark ? t('Light theme') : t('Dark theme')}
      onClick=${() => prefer('theme', isDark ? 'light' : 'dark')} />
    <${IconButton} icon="key" label=${t('Token')} onClick=${askForToken} />
  </header>`;
}
