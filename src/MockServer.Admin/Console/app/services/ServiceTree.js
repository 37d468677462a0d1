import { html, useMemo, useState } from '../../vendor/preact.js';
import { t } from '../language/translate.js';
import { linkWith, route } from '../state/route.js';
import { Icon } from '../ui/Icon.js';
import { ProtocolTag, shortType, Target } from '../ui/labels.js';
import { ScrollList } from '../ui/ScrollList.js';
import { methodQuery, methodsByTag, serviceKey, serviceQuery, shortName } from './links.js';

/** @typedef {{ key: string, service: Service, method?: Method, isOpen?: boolean, unlisted?: number, tag?: string }} Row */

// With more methods than this, services start closed.
const maxShownOpen = 60;

/** @param {{ service: Service, method?: Method }} row */
function isCurrent({ service, method }) {
  const { service: name, target, types = '' } = route().query;
  return method ? method.target === target && (method.parameterTypes?.join() ?? '') === types : service.name === name && !target;
}

/** @param {{ service: Service, method: Method }} props */
function MethodRow({ service, method }) {
  const own = methodQuery(service, method);
  const note = method.parameterTypes ? `(${method.parameterTypes.map(shortType).join(', ')})` : method.name === '*' && ` ${t('any method')}`;
  const label =
    service.protocol === 'http'
      ? html`<${Target} kind="http" target=${method.target} />`
      : html`<span class="target">${method.name}<span class="faint">${note}</span></span>`;
  return html`<a class="row method-row" href=${linkWith(own)} title=${method.description} aria-current=${isCurrent({ service, method })}>
    ${label}${method.rules > 0 && html`<span class="count" title=${t('{0} rule|{0} rules', method.rules)}>${method.rules}</span>`}
  </a>`;
}

/** @param {Service} service @returns {Row[]} */
function methodRows(service) {
  return methodsByTag(service).flatMap(({ tag, methods }) => {
    const key = `${serviceKey(service)} ${tag}`;
    const heading = tag ? [{ key, service, tag }] : [];
    return [...heading, ...methods.map((method, index) => ({ key: `${key} ${index}`, service, method }))];
  });
}

/** @param {{ services: Service[], onEnd: () => void }} props */
export function ServiceTree({ services, onEnd }) {
  const { q, service: chosen } = route().query;
  const [toggled, setToggled] = useState(/** @type {Record<string, boolean>} */ ({}));
  const toggleKey = (/** @type {Service} */ service) => `${serviceKey(service)} ${q}`;
  const rows = useMemo(() => {
    const areOpen = Boolean(q) || services.reduce((count, service) => count + service.methods.length, 0) <= maxShownOpen;
    return services.flatMap((service) => {
      const isOpen = toggled[toggleKey(service)] ?? (areOpen || service.name === chosen);
      const methods = isOpen ? methodRows(service) : [];
      const unlisted = isOpen ? service.methodCount - service.methods.length : 0;
      const rest = unlisted > 0 ? [{ key: `${serviceKey(service)} rest`, service, unlisted }] : [];
      return [{ key: serviceKey(service), service, isOpen }, ...methods, ...rest];
    });
  }, [services, toggled, chosen]);

  /** @param {Row} row */
  function draw({ service, method, isOpen, unlisted, tag }) {
    if (tag) {
      return html`<p class="row method-row faint"><span class="clip">${tag}</span></p>`;
    }
    if (unlisted) {
      return html`<p class="row method-row faint">${t('{0} more: search for them', unlisted)}</p>`;
    }
    return method
      ? html`<${MethodRow} service=${service} method=${method} />`
      : html`<div class="row service-row" aria-current=${isCurrent({ service })}>
          <button class="twisty" aria-expanded=${isOpen} aria-label=${t('Methods of {0}', shortName(service))}
            onClick=${() => setToggled({ ...toggled, [toggleKey(service)]: !isOpen })}><${Icon} name="chevron" /></button>
          <a href=${linkWith(serviceQuery(service))} title=${service.name}>
            <span class="clip">${shortName(service)}</span><${ProtocolTag} protocol=${service.protocol} />
          </a>
        </div>`;
  }

  return html`<${ScrollList} label=${t('Services')} items=${rows} rowHeight=${28}
    keyOf=${(/** @type {Row} */ row) => row.key} row=${draw} current=${rows.find(isCurrent)?.key} onEnd=${onEnd} />`;
}
