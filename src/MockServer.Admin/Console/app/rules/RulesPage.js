import { html } from '../../vendor/preact.js';
import { get, targetOf } from '../api/client.js';
import { inline } from '../api/json.js';
import { t } from '../language/translate.js';
import { chooseFiles } from '../services/upload.js';
import { useLoad, usePages } from '../state/loading.js';
import { linkWith, route } from '../state/route.js';
import { IconButton, SearchBox } from '../ui/controls.js';
import { Icon } from '../ui/Icon.js';
import { Target } from '../ui/labels.js';
import { Empty, Failure } from '../ui/messages.js';
import { ScrollList } from '../ui/ScrollList.js';
import { toastFailure } from '../ui/toasts.js';
import { draftKey, drafts } from './drafts.js';
import { RuleView } from './RuleView.js';
import { setEnabled } from './store.js';
import { summaryOf } from './summary.js';

/** @param {Rule} rule @param {Map<string, number>} [hits] */
function row(rule, hits) {
  const id = inline(rule.id);
  const isEnabled = rule.enabled !== false;
  const conditions = Object.entries(rule.when ?? {}).map(([path, test]) => `${path}: ${inline(test)}`);
  return html`<div class="row rule-row ${isEnabled ? '' : 'off'}" aria-current=${route().query.id === id}>
    <a href=${linkWith({ id, new: undefined })}>
      <span class="inline">
        <strong class="clip">${id}</strong>
        ${drafts.has(draftKey(id)) && html`<span class="tag warn">${t('Unsaved')}</span>`}
        ${rule.problems && html`<span class="tag bad">${t('Does not fit')}</span>`}
        ${rule.shadowedBy && html`<span class="tag warn">${t('Never answers')}</span>`}
        <span class="clip faint grow">${rule.description ?? conditions.join(', ').slice(0, 200)}</span>
      </span>
      <${Target} ...${targetOf(rule)} />
      <span class="inline">
        <span class="clip faint grow">${summaryOf(rule)}</span>
        ${hits?.has(id) && html`<span class="count">${t('{0} hit|{0} hits', hits.get(id) ?? 0)}</span>`}
      </span>
    </a>
    ${
      rule.source === 'upload'
        ? html`<button class="switch" role="switch" aria-checked=${isEnabled} aria-label=${t('Enable {0}', id)}
          onClick=${() => setEnabled(id, !isEnabled).catch(toastFailure)} />`
        : html`<span class="from-file faint" title=${rule.source}><${Icon} name="lock" /></span>`
    }
  </div>`;
}

/** @param {AbortSignal} signal */
async function loadHits(signal) {
  /** @type {{ items: { rule: string, count: number }[] }} */
  const { items } = await get('api/calls/hits', {}, signal);
  return new Map(items.map(({ rule, count }) => [rule, count]));
}

export function RulesPage() {
  const { q, id, new: isNew } = route().query;
  const { page, error, more } = usePages('api/rules', { q }, 200);
  const { data: hits } = useLoad(loadHits, [id]);
  const add = html`<a class="button primary" href=${linkWith({ id: undefined, new: 1 })}><${Icon} name="plus" />${t('New rule')}</a>`;
  if (page?.total === 0 && !page.isFiltered && !id && !isNew) {
    return html`<${Empty} icon="rule" title=${t('No rules in this space yet')}>
      <p>${t('A rule gives one exact answer to the calls that you choose. The quickest way to write one is to open a call and press "Make a rule".')}</p>
      <div class="inline">${add}<button onClick=${chooseFiles}><${Icon} name="upload" />${t('Import')}</button></div>
    <//>`;
  }

  return html`<div class="split">
    <aside class="list-pane">
      <div class="toolbar"><${SearchBox} label=${t('Search rules')} /><${IconButton} icon="upload" label=${t('Import')}
        onClick=${chooseFiles} />${add}</div>
      <${Failure} error=${error} />
      ${
        page?.total === 0 && page.isFiltered
          ? html`<${Empty} icon="search" title=${t('Nothing matches')} />`
          : html`<${ScrollList} label=${t('Rules')} items=${page?.items ?? []} rowHeight=${70} current=${id} onEnd=${more}
            keyOf=${(/** @type {Rule} */ rule) => inline(rule.id)} row=${(/** @type {Rule} */ rule) => row(rule, hits)} />`
      }
      <footer>${page && t('{0} rule|{0} rules', page.total)}</footer>
    </aside>
    <div class="detail-pane" key=${id ?? ''}>
      ${id || isNew ? html`<${RuleView} id=${id} />` : html`<${Empty} icon="rule" title=${t('Choose a rule to edit it')} />`}
    </div>
  </div>`;
}
