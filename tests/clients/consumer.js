// Usage: REGISTRY_URL SERVICE VERSION_OR_PATH [METHOD]. Finds a service as its kind of consumer does, calls it, and prints the port and the reply.
// With a method it is a Dubbo service, which gets the one argument "Ada". Otherwise it is an HTTP service, which gets a GET.
const net = require('node:net');
const { once } = require('node:events');
const { promisify } = require('node:util');
const { Eureka } = require('eureka-js-client');
const hessian = require('hessian.js');
const { NacosNamingClient } = require('nacos-naming');
const zookeeper = require('node-zookeeper-client');

const [registryUrl, service, versionOrPath, method] = process.argv.slice(2);
const registry = new URL(registryUrl);
const logger = { debug() {}, info() {}, warn() {}, error: console.error };
const HEADER_SIZE = 16;

async function findInZooKeeper() {
  const client = zookeeper.createClient(registry.host);
  client.connect();
  await once(client, 'connected');
  const call = (name, ...args) => promisify(client[name]).call(client, ...args);
  if (!method) {
    const [id] = await call('getChildren', `/services/${service}`);
    const instance = JSON.parse(await call('getData', `/services/${service}/${id}`));
    return { host: instance.address, port: instance.port };
  }

  const consumer = encodeURIComponent(`consumer://192.0.2.9/${service}?application=web&version=${versionOrPath}&pid=${process.pid}`);
  await call('create', `/dubbo/${service}/consumers/${consumer}`, zookeeper.CreateMode.EPHEMERAL);
  const providers = (await call('getChildren', `/dubbo/${service}/providers`)).map(name => new URL(decodeURIComponent(name)));
  const provider = providers.find(url => url.searchParams.get('version') === versionOrPath);
  return { host: provider.hostname, port: provider.port };
}

async function findInNacos() {
  const client = new NacosNamingClient({ logger, serverList: registry.host, namespace: 'public' });
  await client.ready();
  const [instance] = await client.getAllInstances(method ? `providers:${service}:${versionOrPath}:` : service);
  return { host: instance.ip, port: instance.port };
}

async function findInEureka() {
  const eureka = { host: registry.hostname, port: registry.port, servicePath: '/eureka/apps/', registerWithEureka: false };
  const client = new Eureka({ logger, eureka });
  await promisify(client.start).call(client);
  const [instance] = client.getInstancesByVipAddress(service);
  return { host: instance.hostName, port: instance.port.$ };
}

async function callDubbo({ host, port }) {
  const parts = ['2.0.2', service, versionOrPath, method, 'Ljava/lang/String;', 'Ada', { path: service, interface: service }];
  const body = Buffer.concat(parts.map(part => hessian.encode(part, '2.0')));
  const header = Buffer.from('dabbc200000000000000000100000000', 'hex');
  header.writeInt32BE(body.length, 12);

  const socket = net.connect(port, host);
  socket.write(Buffer.concat([header, body]));
  let reply = Buffer.alloc(0);
  for await (const chunk of socket) {
    reply = Buffer.concat([reply, chunk]);
    if (reply.length >= HEADER_SIZE && reply.length >= HEADER_SIZE + reply.readInt32BE(12)) break;
  }

  // The first value of the body says what kind of reply follows.
  const decoder = new hessian.DecoderV2(reply.subarray(HEADER_SIZE));
  decoder.read();
  return JSON.stringify(decoder.read());
}

async function callHttp({ host, port }) {
  const response = await fetch(`http://${host}:${port}${versionOrPath}`);
  return response.text();
}

async function main() {
  const finders = { 'zookeeper:': findInZooKeeper, 'nacos:': findInNacos, 'http:': findInEureka };
  const address = await finders[registry.protocol]();
  console.log(address.port, await (method ? callDubbo(address) : callHttp(address)));
}

main().then(() => process.exit(0));
