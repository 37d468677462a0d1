import { html, useState } from '../../vendor/preact.js';
import { t } from '../language/translate.js';
import { prefer, preference } from '../state/preferences.js';
import { redraw, reloadViews, session } from '../state/session.js';
import { TextField } from '../ui/controls.js';
import { Dialog } from '../ui/Dialog.js';
import { loadServer } from './status.js';

let isAsked = false;
/** @type {string | undefined} A refusal that the user has closed does not open the dialog again. */
let dismissed;

export function askForToken() {
  isAsked = true;
  redraw();
}

function TokenForm() {
  const [token, setToken] = useState('');
  const [refusal] = useState(session.tokenRefusal);
  const [hadToken] = useState(preference('token') !== '');

  async function apply() {
    if (/[^ -~]/.test(token.trim())) {
      throw new Error(t('A token has only ASCII letters, digits and signs.'));
    }
    prefer('token', token.trim());
    await loadServer();
    reloadViews();
  }

  function close() {
    isAsked = false;
    dismissed = session.tokenRefusal;
    redraw();
  }

  return html`<${Dialog} title=${t('Enter a token')} verb=${t('Continue')} action=${apply} onClose=${close}>
    <p>${refusal || t("Use the server's token, which it printed when it first started, or the token of your space. It is kept in this browser.")}</p>
    <${TextField} label=${t('Token')} type="password" autocomplete="off" value=${token} onInput=${setToken} />
    ${hadToken && html`<p class="hint">${t('Leave it empty to forget the token that is kept now.')}</p>`}
  <//>`;
}

export const TokenDialog = () => (isAsked || (session.tokenRefusal !== undefined && session.tokenRefusal !== dismissed)) && html`<${TokenForm} />`;
