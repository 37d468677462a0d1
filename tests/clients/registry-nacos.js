// Usage: ADDRESS. Uses the HTTP API through nacos-naming, and prints what it saw.
const { NacosNamingClient } = require('nacos-naming');

async function main() {
  const logger = { debug() {}, info() {}, warn() {}, error: console.error };
  const client = new NacosNamingClient({ logger, serverList: process.argv[2], namespace: 'public', username: 'user', password: 'password' });
  await client.ready();
  const show = hosts => console.log(hosts.map(host => `${host.ip}:${host.port} ${host.metadata.version ?? '-'}`).join() || 'none');

  show(await client.getAllInstances('providers:demo.Hello:1.0:'));
  show(await client.getAllInstances('providers:demo.Hello'));
  show(await client.selectInstances('stock'));
  await client.registerInstance('billing', { ip: '192.0.2.1', port: 8080, metadata: { version: '七' } });
  show(await client.getAllInstances('billing', 'DEFAULT_GROUP', '', false));
  show(await client.getAllInstances('billing', 'OTHER_GROUP', '', false));

  // This client ignores an empty list, so another instance must remain.
  await client.registerInstance('billing', { ip: '192.0.2.2', port: 8080 });
  await client.deregisterInstance('billing', { ip: '192.0.2.1', port: 8080 });
  show(await client.getAllInstances('billing', 'DEFAULT_GROUP', '', false));
  console.log(await client.getServerStatus());
}

main().then(() => process.exit(0));
