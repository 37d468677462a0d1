import { html, useState } from '../../vendor/preact.js';
import { change } from '../api/client.js';
import { t } from '../language/translate.js';
import { SelectField, TextField } from '../ui/controls.js';
import { Dialog } from '../ui/Dialog.js';

export const bindingNames = () => ({
  applications: t('Application names'),
  tags: t('Dubbo tags'),
  hosts: t('Host headers'),
  addresses: t('Source addresses'),
});

/** @returns {Record<string, string>} */
export const fallbackNames = () => ({
  '': t('As the server is set'),
  'proxy,generate': t('Forward, else generate'),
  generate: t('Generate'),
  proxy: t('Forward'),
  none: t('Fail'),
});

/** @param {{ space?: Space, onMade: (space: Space) => void, onClose: () => void }} props Without a space, it makes one. */
export function SpaceDialog({ space, onMade, onClose }) {
  const kinds = Object.keys(bindingNames());
  const [form, setForm] = useState(
    /** @type {Record<string, string>} */ ({
      name: space?.name ?? '',
      fallback: space?.fallback ?? '',
      locale: space?.locale ?? '',
      ttl: '',
      ...Object.fromEntries(kinds.map((kind) => [kind, space?.bindings[kind]?.join(', ') ?? ''])),
    }),
  );
  const set = (/** @type {string} */ name) => (/** @type {string} */ value) => setForm({ ...form, [name]: value });

  const locales = { [form.locale]: form.locale, '': t('As the server is set'), en: 'English', zh_CN: '中文' };

  async function save() {
    const json = {
      name: form.name.trim(),
      bindings: Object.fromEntries(kinds.map((kind) => [kind, form[kind].split(/[\s,，]+/).filter(Boolean)])),
      fallback: form.fallback || undefined,
      remember: space?.remember,
      locale: form.locale || undefined,
      ttl: form.ttl.trim() === 'never' ? null : form.ttl.trim() || undefined,
    };
    await (space ? change('PUT', `api/spaces/${encodeURIComponent(space.name)}`, { json }) : change('POST', 'api/spaces', { json }).then(onMade));
  }

  const title = space ? t('Edit {0}', space.name) : t('New space');
  return html`<${Dialog} title=${title} verb=${space ? t('Save') : t('Create')} action=${save} onClose=${onClose}>
    ${!space && html`<${TextField} label=${t('Name')} required value=${form.name} onInput=${set('name')} />`}
    <p class="hint">${t('Calls with any of these enter the space. Separate values with commas.')}</p>
    <div class="grid">
      ${Object.entries(bindingNames()).map(([kind, label]) => html`<${TextField} label=${label} value=${form[kind]} onInput=${set(kind)} />`)}
      <${SelectField} label=${t('With no rule')} value=${form.fallback} options=${Object.entries(fallbackNames())} onChange=${set('fallback')} />
      <${SelectField} label=${t('Language of generated data')} value=${form.locale} options=${Object.entries(locales)} onChange=${set('locale')} />
      ${
        space?.name !== 'default' &&
        html`<${TextField} label=${t('Expires after')} placeholder="30m, 8h, never" value=${form.ttl}
        onInput=${set('ttl')} />`
      }
    </div>
  <//>`;
}
