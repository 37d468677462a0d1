// Usage: ADDRESS. Sends the messages of Nacos's Java client through @grpc/grpc-js and protobufjs, and prints the answers.
const grpc = require('@grpc/grpc-js');
const { on } = require('node:events');
const { promisify } = require('node:util');

const Payload = require('protobufjs').parse(`
  syntax = "proto3";
  message Any { string type_url = 1; bytes value = 2; }
  message Metadata { string type = 3; map<string, string> headers = 7; string clientIp = 8; }
  message Payload { Metadata metadata = 2; Any body = 3; }`).root.lookupType('Payload');

const write = ([type, body]) =>
  Payload.encode({ metadata: { type, headers: { app: 'web' }, clientIp: '192.0.2.9' }, body: { value: Buffer.from(JSON.stringify(body)) } }).finish();

function read(bytes) {
  const payload = Payload.decode(bytes);
  return { ...JSON.parse(payload.body.value), kind: payload.metadata.type };
}

async function connect() {
  const client = new grpc.Client(process.argv[2], grpc.credentials.createInsecure(), { 'grpc.use_local_subchannel_pool': 1, 'grpc.enable_http_proxy': 0 });
  const ask = (type, body) => promisify(client.makeUnaryRequest).call(client, '/Request/request', write, read, [type, body]);
  const check = await ask('ServerCheckRequest', {});
  const stream = client.makeBidiStreamRequest('/BiRequestStream/requestBiStream', write, read);
  const pushes = on(stream, 'data');
  stream.write(['ConnectionSetupRequest', { clientVersion: 'Nacos-Java-Client:v2.4.2', labels: { AppName: 'web' } }]);
  const push = async () => {
    const [message] = (await pushes.next()).value;
    stream.write([message.kind.replace('Request', 'Response'), { resultCode: 200, requestId: message.requestId }]);
    return message;
  };
  return { ask, push, check, stream };
}

function show(message, ...more) {
  const info = message.serviceInfo;
  const listed = info ? [`${info.groupName}@@${info.name}`, info.hosts.map(host => `${host.ip}:${host.port}`).join() || 'none'] : [];
  console.log([message.kind, ...(message.resultCode === 500 ? [message.errorCode] : []), ...listed, ...more].join(' '));
}

async function main() {
  const [consumer, provider] = [await connect(), await connect()];
  show(consumer.check, consumer.check.supportAbilityNegotiation);
  show(await consumer.ask('HealthCheckRequest', {}));

  const probe = 'Dubbo-Nacos-Test';
  show(await consumer.ask('ServiceQueryRequest', { namespace: 'public', serviceName: probe, groupName: 'DEFAULT_GROUP', cluster: '' }));
  show(await consumer.ask('ConfigQueryRequest', { dataId: probe, group: probe, tenant: '' }));

  const service = { namespace: 'public', groupName: 'DEFAULT_GROUP', serviceName: 'providers:demo.Hello:1.0:' };
  const instance = ip => ({ ip, port: 20880, ephemeral: true, clusterName: 'DEFAULT', metadata: { protocol: 'dubbo', path: 'demo.Hello' } });
  const subscribed = await consumer.ask('SubscribeServiceRequest', { ...service, subscribe: true, clusters: '' });
  show(subscribed);
  // After a reconnect the Java client ignores that answer, and waits for this.
  const first = await consumer.push();
  show(first, first.serviceInfo.lastRefTime === subscribed.serviceInfo.lastRefTime ? 'same time' : 'another time');
  show(await provider.ask('InstanceRequest', { ...service, type: 'registerInstance', instance: instance('192.0.2.1') }));
  show(await consumer.push());
  show(await provider.ask('BatchInstanceRequest', { ...service, type: 'batchRegisterInstance', instances: ['192.0.2.1', '192.0.2.2'].map(instance) }));
  show(await consumer.push());
  const names = await consumer.ask('ServiceListRequest', { namespace: 'public', groupName: 'DEFAULT_GROUP', pageNo: 0, pageSize: 2147483647 });
  show(names, names.count, names.serviceNames.join());

  const application = (await consumer.ask('ConfigQueryRequest', { dataId: 'demo.Hello', group: 'mapping' })).content;
  const [host] = (await consumer.ask('ServiceQueryRequest', { ...service, serviceName: application })).serviceInfo.hosts;
  const metadata = await consumer.ask('ConfigQueryRequest', { dataId: host.serviceName.split('@@')[1], group: host.metadata['dubbo.metadata.revision'] });
  show(metadata, host.ip, Object.keys(JSON.parse(metadata.content).services));

  const config = { dataId: 'web.yaml', group: 'DEFAULT_GROUP', tenant: '' };
  const listen = () => consumer.ask('ConfigBatchListenRequest', { listen: true, configListenContexts: [{ ...config, md5: '' }] });
  const unchanged = await listen();
  show(unchanged, unchanged.changedConfigs.length);
  show(await provider.ask('ConfigPublishRequest', { ...config, content: 'a: 1' }));
  const notice = await consumer.push();
  show(notice, notice.dataId, (await listen()).changedConfigs.length);
  const stored = await consumer.ask('ConfigQueryRequest', { ...config, tenant: 'public' });
  show(stored, stored.content, stored.md5);
  show(await provider.ask('ConfigPublishRequest', { ...config, content: 'a: 2', casMd5: '0' }));
  show(await provider.ask('ConfigRemoveRequest', config));
  show(await consumer.push());
  show(await consumer.ask('LockOperationRequest', {}));
  show(await consumer.ask('InstanceRequest', { ...service, type: 'registerInstance', instance: {} }));

  provider.stream.end();
  await consumer.push();
  show(await consumer.push());
}

main().then(() => process.exit(0));
