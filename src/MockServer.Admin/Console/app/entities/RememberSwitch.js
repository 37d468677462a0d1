import { html } from '../../vendor/preact.js';
import { ApiError, change, get } from '../api/client.js';
import { t } from '../language/translate.js';
import { useLoad } from '../state/loading.js';
import { currentSpace } from '../state/route.js';
import { session } from '../state/session.js';
import { Choice } from '../ui/controls.js';
import { toastFailure } from '../ui/toasts.js';

const pathOfSpace = () => `api/spaces/${encodeURIComponent(currentSpace())}`;

/** A space that only the address names has no settings yet. @param {AbortSignal} [signal] @returns {Promise<Partial<Space>>} */
async function loadSpace(signal) {
  try {
    return await get(pathOfSpace(), {}, signal);
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) {
      return {};
    }

    throw error;
  }
}

/** A write replaces all of a space's settings, so the others are sent back as they are now. @param {string} remember */
const setRemember = async (remember) => change('PUT', pathOfSpace(), { json: { ...(await loadSpace()), remember } });

export function RememberSwitch() {
  const { data: space } = useLoad(loadSpace, []);
  const mode = String(space?.remember ?? session.server?.remember);
  const modes = [
    ['false', t('Forget'), t('What calls save is forgotten, and every reply is generated.')],
    ['true', t('Remember'), t('What calls save is read back. Everything else is generated.')],
    ['only', t('Only these'), t('Only what was saved or seeded exists. Everything else is not found.')],
  ];
  return html`<div class="toolbar">
    <${Choice} label="remember" value=${mode} options=${modes}
      onChange=${(/** @type {string} */ chosen) => setRemember(chosen).catch(toastFailure)} />
    <p class="hint">${modes.find(([value]) => value === mode)?.[2]}</p>
  </div>`;
}
