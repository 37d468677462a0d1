// Learns lab.Bench by server reflection alone, makes every kind of call with grpc-js, and prints what came back.
const grpc = require('@grpc/grpc-js');
const loader = require('@grpc/proto-loader');
const protobuf = require('protobufjs');

const [address, version] = process.argv.slice(2);
const credentials = grpc.credentials.createInsecure();
const { root } = protobuf.parse(`syntax = "proto3";
  message Question { oneof kind { string symbol = 4; string list = 7; } }
  message Answer { Files files = 4; Services services = 6; }
  message Files { repeated bytes file = 1; }
  message Services { repeated Service service = 1; }
  message Service { string name = 1; }`);

async function reflect(question) {
  const client = new grpc.Client(address, credentials);
  const call = client.makeBidiStreamRequest(`/grpc.reflection.${version}.ServerReflection/ServerReflectionInfo`,
    (message) => root.lookupType('Question').encode(message).finish(), (bytes) => root.lookupType('Answer').decode(bytes));
  call.end(question);
  const [answer] = await call.toArray();
  client.close();
  return answer;
}

async function main() {
  const listed = (await reflect({ list: '*' })).services.service.some((service) => service.name === 'lab.Bench');
  const set = root.lookupType('Files').encode((await reflect({ symbol: 'lab.Bench' })).files).finish();
  const { lab } = grpc.loadPackageDefinition(loader.loadFileDescriptorSetFromBuffer(set, { longs: String }));
  const bench = new lab.Bench(address, credentials, { 'grpc.default_compression_algorithm': grpc.compressionAlgorithms.gzip });
  const named = (name) => ({ userName: name, user_name: name });

  const unary = await new Promise((resolve, reject) => {
    const seen = [];
    bench.Unary(named('Ada'), (error, reply) => error ? reject(error) : seen.unshift(reply.userName ?? reply.user_name, reply.id))
      .on('metadata', (headers) => seen.push(headers.get('x-served')[0]))
      .on('status', (status) => resolve([...seen, status.metadata.get('sum-bin')[0].toString('hex')]));
  });
  const spread = await new Promise((resolve) => {
    const seen = [];
    bench.Spread({}).on('data', (reply) => seen.push(reply.count)).on('error', (error) => resolve([...seen, `${error.code} ${error.details}`]));
  });
  const collect = await new Promise((resolve, reject) => {
    const call = bench.Collect((error, reply) => error ? reject(error) : resolve(reply.words));
    call.write(named('a'));
    call.end(named('b'));
  });
  const talk = bench.Chat();
  talk.write({ count: 7 });
  talk.end({ count: 8 });
  const chat = (await talk.toArray()).map((reply) => reply.count);
  bench.close();
  console.log(JSON.stringify({ listed, unary, spread, collect, chat }));
}

main();
