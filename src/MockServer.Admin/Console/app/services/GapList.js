import { html } from '../../vendor/preact.js';
import { reason } from '../language/reasons.js';
import { t } from '../language/translate.js';
import { linkWith } from '../state/route.js';
import { Section } from '../ui/messages.js';
import { methodQuery } from './links.js';

const maxCauses = 20;
const maxMethods = 5;

/** The gaps of these services by their cause, the one that touches most methods first. @param {{ services: Service[] }} props */
export function GapList({ services }) {
  /** @type {Map<string, { service: Service, method: Method }[]>} */
  const causes = new Map();
  for (const service of services) {
    for (const method of service.methods) {
      for (const cause of new Set(method.gaps?.map((gap) => gap.reason))) {
        causes.set(cause, causes.get(cause) ?? []);
        causes.get(cause)?.push({ service, method });
      }
    }
  }

  /** @param {{ service: Service, method: Method }} found */
  const link = ({ service, method }) =>
    html`<a class="chip" href=${linkWith(methodQuery(service, method))}>${service.protocol === 'http' ? method.target : method.name}</a> `;
  const rows = [...causes].sort((one, other) => other[1].length - one[1].length).slice(0, maxCauses);
  return (
    rows.length > 0 &&
    html`<${Section} title=${t('What the mock could not know, and what to add')}>
      <div class="card"><table class="table top"><tbody>
        ${rows.map(
          ([cause, methods]) => html`<tr>
            <td class="grow"><p>${reason(cause)}</p>${methods.slice(0, maxMethods).map(link)}</td>
            <td class="faint">${t('{0} method|{0} methods', methods.length)}</td>
          </tr>`,
        )}
      </tbody></table></div>
    <//>`
  );
}
