// Usage: ADDRESS. Acts as a Dubbo consumer and a provider through node-zookeeper-client, and prints what the consumer saw.
const zookeeper = require('node-zookeeper-client');
const { promisify } = require('node:util');

async function connect() {
  const client = zookeeper.createClient(process.argv[2]);
  client.connect();
  await new Promise(resolve => client.once('connected', resolve));
  return client;
}

const call = (client, method, ...args) => promisify(client[method]).call(client, ...args);

async function main() {
  const [consumer, provider] = [await connect(), await connect()];
  const node = (category, url) => `/dubbo/demo.Hello/${category}/${encodeURIComponent(url)}`;
  const list = async () => {
    let notify;
    const changed = new Promise(resolve => { notify = resolve; });
    const names = await call(consumer, 'getChildren', '/dubbo/demo.Hello/providers', notify);
    for (const url of names.map(name => new URL(decodeURIComponent(name)))) {
      console.log(url.host, url.searchParams.get('version'), url.searchParams.get('group'));
    }
    return { changed };
  };

  const { EPHEMERAL } = zookeeper.CreateMode;
  await call(consumer, 'create', node('consumers', 'consumer://192.0.2.9/demo.Hello?application=web&version=1.0&group=a'), EPHEMERAL);
  const first = await list();
  await call(provider, 'create', node('providers', 'dubbo://192.0.2.1:20880/demo.Hello?version=1.0&group=a'), EPHEMERAL);
  await first.changed;
  const second = await list();
  provider.close();
  await second.changed;
  await list();
}

main().then(() => process.exit(0));
