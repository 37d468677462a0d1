// Usage: PORT. Registers, renews, fetches and cancels through eureka-js-client, and prints what it saw.
const { Eureka } = require('eureka-js-client');
const { once } = require('node:events');
const { promisify } = require('node:util');

async function main() {
  const client = new Eureka({
    logger: { debug() {}, info() {}, warn: console.error, error: console.error },
    eureka: { host: '127.0.0.1', port: Number(process.argv[2]), servicePath: '/eureka/apps/', heartbeatInterval: 50 },
    instance: {
      app: 'billing',
      hostName: 'billing.test',
      ipAddr: '192.0.2.1',
      vipAddress: 'billing',
      port: { $: 8080, '@enabled': true },
      dataCenterInfo: { '@class': 'com.netflix.appinfo.InstanceInfo$DefaultDataCenterInfo', name: 'MyOwn' },
    },
  });
  const show = instances => console.log(instances.map(instance => `${instance.hostName}:${instance.port.$}`).join() || 'none');

  await promisify(client.start).call(client);
  await once(client, 'heartbeat');
  show(client.getInstancesByVipAddress('stock'));
  show(client.getInstancesByAppId('billing'));
  await promisify(client.stop).call(client);
  await promisify(client.fetchFullRegistry).call(client);
  show(client.getInstancesByAppId('billing'));
}

main().then(() => process.exit(0));
