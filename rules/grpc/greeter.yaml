# grpcurl -plaintext -d '{"name":"Ada"}' localhost:20889 demo.Greeter/SayHello
# curl -d '{"name":"Ada"}' localhost:8888/demo.Greeter/SayHello
- id: say-hello
  grpc: demo.Greeter/SayHello
  reply:
    template: { message: "Hello, {{ body.name }}", createdAt: "@now" }

- id: nobody-to-greet
  grpc: demo.Greeter/SayHello
  when: { body.name: nobody }
  reply:
    error: { code: NOT_FOUND, message: no such person }

- id: keep-greeting
  grpc: demo.Greeter/KeepGreeting
  reply:
    stream:
      - body: { message: Hello }
      - { delay: 500ms, template: { message: "Still here, {{ body.name }}" } }
