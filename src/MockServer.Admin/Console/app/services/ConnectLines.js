import { html, useState } from '../../vendor/preact.js';
import { t } from '../language/translate.js';
import { currentSpace } from '../state/route.js';
import { session } from '../state/session.js';
import { Code } from '../ui/Code.js';
import { Choice } from '../ui/controls.js';

/** A way for each port that is open. @param {Server} server */
function waysTo({ advertise, ports }) {
  const host = advertise ?? (location.hostname === 'localhost' ? '127.0.0.1' : location.hostname);
  const at = (/** @type {string} */ name) => `${host}:${ports[name]}`;
  const properties = t('In application.properties:');
  const springCloud = t('The Feign clients of a jar are offered by name. For other Spring Cloud services, start the server with --http-services.');
  return [
    { port: 'zookeeper', name: 'ZooKeeper', hint: properties, text: `dubbo.registry.address=zookeeper://${at('zookeeper')}` },
    {
      port: 'nacos',
      name: 'Nacos',
      hint: properties,
      text: `dubbo.registry.address=nacos://${at('nacos')}\nspring.cloud.nacos.discovery.server-addr=${at('nacos')}`,
      note: springCloud,
    },
    {
      port: 'eureka',
      name: 'Eureka',
      hint: properties,
      text: `eureka.client.service-url.defaultZone=http://${at('eureka')}/eureka/`,
      note: springCloud,
    },
    {
      port: 'dubbo',
      name: t('Dubbo, direct'),
      hint: t('On one reference, with no registry:'),
      text: `@DubboReference(url = "dubbo://${at('dubbo')}")`,
    },
    { port: 'http', name: 'HTTP', hint: t('As the base URL:'), text: `http://${at('http')}` },
    { port: 'grpc', name: 'gRPC', hint: t('As the target, without TLS:'), text: at('grpc') },
  ].filter((way) => way.port in ports);
}

export function ConnectLines() {
  const [chosen, choose] = useState('');
  const ways = session.server ? waysTo(session.server) : [];
  const way = ways.find(({ port }) => port === chosen) ?? ways[0];
  const toSpace = t('To reach this space, send X-Mock-Space: {0}, or bind the application on the Spaces page.', currentSpace());
  return (
    way &&
    html`
    <${Choice} label=${t('Point your application here')} value=${way.port} options=${ways.map(({ port, name }) => [port, name])} onChange=${choose} />
    <p class="hint">${way.hint}</p>
    <${Code} text=${way.text} />
    ${way.note && html`<p class="hint">${way.note}</p>`}
    ${currentSpace() !== 'default' && html`<p class="hint">${toSpace}</p>`}`
  );
}
