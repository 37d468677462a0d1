import { html, useState } from '../../vendor/preact.js';
import { change } from '../api/client.js';
import { dateAndTime, t } from '../language/translate.js';
import { useList } from '../state/loading.js';
import { currentSpace, go, linkTo } from '../state/route.js';
import { session } from '../state/session.js';
import { Code } from '../ui/Code.js';
import { IconButton } from '../ui/controls.js';
import { confirmFirst, Dialog } from '../ui/Dialog.js';
import { Icon } from '../ui/Icon.js';
import { Failure } from '../ui/messages.js';
import { Scenarios } from './Scenarios.js';
import { bindingNames, fallbackNames, SpaceDialog } from './SpaceDialog.js';

/** @param {{ space: Space, onEdit: () => void }} props */
function SpaceRow({ space, onEdit }) {
  const { name } = space;
  const remove = () =>
    confirmFirst({
      title: t('Delete {0}?', name),
      detail: t('Its rules, entities, scenario state, journal and token are removed. This cannot be undone.'),
      verb: t('Delete'),
      action: () =>
        change('DELETE', `api/spaces/${encodeURIComponent(name)}`).then(() => name === currentSpace() && go(linkTo('spaces', { space: undefined }))),
    });
  const bindings = Object.entries(bindingNames()).flatMap(([kind, title]) =>
    (space.bindings[kind] ?? []).map((value) => html`<code class="chip" title=${title}>${value}</code>`),
  );
  return html`<tr>
    <td>
      <span class="inline">
        <a href=${linkTo('spaces', { space: name })}><strong>${name}</strong></a>
        ${space.hasToken && html`<span class="faint inline" title=${t('Has a token')}><${Icon} name="key" /></span>`}
        ${name === currentSpace() && html`<span class="tag good">${t('Current')}</span>`}
      </span>
    </td>
    <td><a href=${linkTo('rules', { space: name })}>${t('{0} rule|{0} rules', space.rules)}</a></td>
    <td class="grow">${bindings.length > 0 ? bindings : html`<span class="faint">–</span>`}</td>
    <td>${fallbackNames()[space.fallback ?? '']}</td>
    <td>${space.expiresAt ? dateAndTime(space.expiresAt) : html`<span class="faint">–</span>`}</td>
    <td class="actions">
      <button class="quiet" aria-label=${t('Edit {0}', name)} onClick=${onEdit}>${t('Edit')}</button>
      ${name !== 'default' && html`<${IconButton} icon="trash" label=${t('Delete {0}', name)} onClick=${remove} />`}
      ${name === 'default' && html`<span class="square"></span>`}
    </td>
  </tr>`;
}

export function SpacesPage() {
  /** @type {Loaded<Page<Space>>} */
  const { data, error } = useList('api/spaces', 10_000);
  const [edited, setEdited] = useState(/** @type {{ space?: Space } | undefined} */ (undefined));
  const [made, setMade] = useState(/** @type {Space | undefined} */ (undefined));
  const add = () => setEdited({});
  return html`<div class="detail-pane"><div class="sheet centred wide">
    <div class="inline">
      <div class="grow">
        <h1>${t('Spaces')}</h1>
        <p class="lead">${t("A space holds one person's or one test's rules and calls. Its rules come before those of default. A call enters it with X-Mock-Space, or through a binding.")}</p>
      </div>
      ${!session.server?.tokenSpace && html`<button class="primary" onClick=${add}><${Icon} name="plus" />${t('New space')}</button>`}
    </div>
    <${Failure} error=${error} />
    ${
      data &&
      html`<div class="card"><table class="table">
      <thead><tr>
        <th>${t('Name')}</th><th>${t('Rules')}</th><th>${t('Bindings')}</th><th>${t('With no rule')}</th><th>${t('Expires')}</th><th></th>
      </tr></thead>
      <tbody>${data.items.map((space) => html`<${SpaceRow} key=${space.name} space=${space} onEdit=${() => setEdited({ space })} />`)}</tbody>
    </table></div>`
    }
    <${Scenarios} />
    ${edited && html`<${SpaceDialog} space=${edited.space} onMade=${setMade} onClose=${() => setEdited(undefined)} />`}
    ${
      made &&
      !edited &&
      html`<${Dialog} title=${t('The token of {0}', made.name)} verb=${t('Done')} onClose=${() => setMade(undefined)}>
      <p>${t('Copy it now: it is not shown again. It reads and writes this space alone.')}</p>
      <${Code} text=${made.token} />
    <//>`
    }
  </div></div>`;
}
