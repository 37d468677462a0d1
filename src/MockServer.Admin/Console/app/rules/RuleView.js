import * as cm from '../../vendor/codemirror.js';
import { html, useEffect } from '../../vendor/preact.js';
import { ApiError, targetOf } from '../api/client.js';
import { t } from '../language/translate.js';
import { pause, useAction, useLoad } from '../state/loading.js';
import { currentSpace, go, linkTo, linkWith } from '../state/route.js';
import { redraw, session } from '../state/session.js';
import { CopyLink, IconButton, modifierKey, onSubmit } from '../ui/controls.js';
import { confirmFirst } from '../ui/Dialog.js';
import { Editor } from '../ui/Editor.js';
import { ProtocolTag } from '../ui/labels.js';
import { Failure } from '../ui/messages.js';
import { toast } from '../ui/toasts.js';
import { Conflict } from './Conflict.js';
import { completeField } from './completion.js';
import { draftKey, drafts, openDraft } from './drafts.js';
import { RuleForm } from './form/RuleForm.js';
import { PreviewPane } from './PreviewPane.js';
import { preview } from './preview.js';
import { deleteRule, idIn, loadRule, saveRule } from './store.js';
import { toYaml } from './yaml.js';

const starter = 'id: hello\nhttp: GET /hello/{name}\nreply:\n  template:\n    greeting: "Hello, {{ params.name }}"\n    city: "@city"\n';
const editing = [cm.yaml(), cm.lineNumbers(), cm.keymap.of([cm.indentWithTab]), cm.autocompletion({ override: [completeField], icons: false })];

/** @param {{ id?: string, saved?: Awaited<ReturnType<typeof loadRule>>, onSaved: () => Promise<void> }} props */
function RuleEditor({ id, saved, onSaved }) {
  const key = draftKey(id);
  const draft = drafts.get(key);
  const { text, etag } = draft ?? saved ?? { text: starter, etag: undefined };
  const file = saved && saved.rule.source !== 'upload' ? saved.rule.source : undefined;
  const winner = draft ? undefined : saved?.rule.shadowedBy;
  const saving = useAction();

  const checked = useLoad((signal) => pause(draft ? 250 : 0, signal).then(() => preview(text, draft?.call, signal)), [text]);
  // A file's rule may name files beside it, which a preview cannot read; its real problems come with the rule.
  const failure = file && !saved?.rule.problems ? undefined : (saving.error ?? checked.error);
  const isConflict = saving.error instanceof ApiError && saving.error.status === 412;

  /** @param {string} [typed] Undefined discards the draft. */
  function edit(typed) {
    if (typed === undefined || typed === saved?.text) {
      drafts.delete(key);
    } else {
      drafts.set(key, { ...draft, text: typed, etag });
    }
    saving.clear();
    redraw();
  }

  const newId = () => idIn(text) ?? id;

  /** @param {string} [version] */
  const saveOver = (version) =>
    saving.run(async () => {
      const savedId = await saveRule(text, newId(), version);
      if (savedId === id) {
        await onSaved();
      } else if (id !== undefined) {
        // A changed id renames the rule.
        await deleteRule(id, etag);
      }
      if (drafts.get(key)?.text === text) {
        drafts.delete(key);
      }
      toast('good', t('The rule is saved'));
      go(linkWith({ id: savedId, new: undefined }), { replace: true });
    });
  const save = () => file || saveOver(newId() === id ? etag : undefined);

  useEffect(() => {
    const onKeyDown = (/** @type {KeyboardEvent} */ event) => event.key === 's' && (event.ctrlKey || event.metaKey) && onSubmit(save)(event);
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  });

  const leave = () => {
    edit(undefined);
    go(linkWith({ id: undefined, new: undefined }));
  };
  const remove = () =>
    confirmFirst({
      title: t('Delete {0}?', id ?? ''),
      detail: t('This cannot be undone.'),
      verb: t('Delete'),
      action: () => deleteRule(id ?? '', saved?.etag).then(leave),
    });
  const giveUp = () => onSaved().then(() => edit(undefined), leave);
  const aim = saved && targetOf(saved.rule);
  const duplicate = () => openDraft({ text: toYaml({ id: `${id}-copy` }) + text.replace(/^id: .*\n/m, '') });

  return html`
    <header class="heading">
      <div>
        <p class="crumbs">
          ${aim ? html`<${ProtocolTag} protocol=${aim.kind} /><code class="clip">${aim.target}</code>` : t('Not saved yet')}
        </p>
        <h1>${id ?? t('New rule')}</h1>
      </div>
      ${
        id &&
        html`
        <a class="button quiet" href=${linkTo('calls', { rule: id })}>${t('Its calls')}</a>
        <${CopyLink} />
        <${IconButton} icon="copy" label=${t('Duplicate')} onClick=${duplicate} />
        ${!file && html`<${IconButton} icon="trash" label=${t('Delete')} onClick=${remove} />`}`
      }
      ${(draft || !id) && html`<button onClick=${id ? () => edit(undefined) : leave}>${t('Discard')}</button>`}
      ${
        !file &&
        html`<button class="primary" title="${modifierKey}+S" disabled=${id && !draft} aria-busy=${saving.isBusy}
        onClick=${save}>${t('Save')}</button>`
      }
    </header>
    <div class="columns rule-columns">
      <div class="sheet">
        ${file && html`<p class="notice">${t('This rule comes from the file {0}. Change it there, or duplicate it.', file)}</p>`}
        ${winner && html`<p class="notice warn">${t('This rule never answers, because {0} wins every call that it matches.', winner)}</p>`}
        <${RuleForm} text=${text} isReadOnly=${Boolean(file)} sample=${checked.data} onInput=${edit} />
      </div>
      <div class="rule-text">
        <${Editor} label=${t('Rule as YAML')} value=${text} onInput=${edit} problems=${failure instanceof ApiError ? failure.problems : undefined}
          extensions=${[editing, cm.EditorState.readOnly.of(Boolean(file))]} />
        <footer>${t('Ctrl+Space suggests fields. {0}+S saves. Esc, then Tab, leaves the editor.', modifierKey)}</footer>
      </div>
      <div class="sheet tinted" role="region" aria-label=${t('Preview of the reply')} tabindex="0">
        ${
          isConflict
            ? html`<${Conflict} id=${newId()} isNew=${newId() !== id} onOverwrite=${saveOver} onGiveUp=${giveUp} />`
            : html`<${PreviewPane} result=${checked.data} error=${failure} />`
        }
      </div>
    </div>`;
}

/** @param {{ id?: string }} props Without an id, a new rule. */
export function RuleView({ id }) {
  const { data, error, set } = useLoad(async (signal) => (id ? loadRule(id, signal) : undefined), []);
  const mayBeInherited = currentSpace() !== 'default' && !session.server?.tokenSpace;
  return id && !data && !drafts.has(draftKey(id))
    ? html`<div class="sheet">
        <${Failure} error=${error} />
        ${error && mayBeInherited && html`<p><a href=${linkTo('rules', { id, space: undefined })}>${t('Look in the default space')}</a></p>`}
      </div>`
    : html`<${RuleEditor} id=${id} saved=${data} onSaved=${async () => set(id ? await loadRule(id) : undefined)} />`;
}
