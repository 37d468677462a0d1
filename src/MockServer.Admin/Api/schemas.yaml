# The components of /openapi.json. Its paths come from the routes, and the schemas of rules from docs/rules.schema.json.
securitySchemes:
  token: { type: http, scheme: bearer, description: "The server's token or a space's. A server that listens on local needs none." }
parameters:
  space: { name: space, in: query, schema: &text { type: string }, description: "Default: the token's space, else default." }
  limit: { name: limit, in: query, schema: { type: integer, minimum: 0, default: 100 } }
  after: { name: after, in: query, schema: *text, description: The next of the page before. }
  q: { name: q, in: query, schema: *text, description: "Text to search for, in any letter case." }
  name: { name: name, in: query, schema: *text }
  prefix: { name: prefix, in: query, schema: *text, description: "What goes before each path of a YApi export, such as /mock/11." }
  target: { name: target, in: query, schema: *text, description: Only the methods with this target. }
  brief: { name: brief, in: query, schema: { type: boolean }, description: Leave out schemas and examples. }
  methods: { name: methods, in: query, schema: { type: integer, minimum: 0, default: 2000 }, description: The most methods to list of each service. }
  group: { name: group, in: query, schema: *text, description: "Comma-separated services, packages, contracts, or Dubbo groups that rules name." }
  type: { name: type, in: query, schema: *text, description: "Only the entities of this type, by any of its names." }
  rule: { name: rule, in: query, schema: *text, description: The id of the rule that answered. }
  protocol: { name: protocol, in: query, schema: &protocol { enum: [http, dubbo, grpc, triple] } }
  outcome: { name: outcome, in: query, schema: &outcome { enum: [rule, proxy, generated, miss, error] } }
  If-Match: { name: If-Match, in: header, schema: *text, description: The ETag that was read. 412 if the rule has changed since. }
schemas:
  Errors:
    type: array
    items:
      type: object
      required: [path, message]
      properties: { path: *text, line: &integer { type: integer }, column: *integer, message: *text }
  Problem:
    type: object
    description: RFC 9457.
    required: [status, detail]
    properties: { type: *text, title: *text, status: *integer, detail: *text, errors: &errors { $ref: "#/components/schemas/Errors" } }
  Page:
    type: object
    required: [items, total, next]
    properties: { total: *integer, next: { type: [string, "null"] } }
  RuleList:
    allOf: &page [{ $ref: "#/components/schemas/Page" }]
    properties:
      items: &rules { type: array, items: { $ref: "#/components/schemas/Rule" } }
      unloadable:
        type: array
        description: The space's stored rules that could not be loaded. They can be exported and deleted.
        items: { type: object, properties: { id: *text, reason: *text } }
  WrittenRules:
    type: object
    required: [items]
    properties: { items: *rules, warnings: *errors }
  Contract:
    type: object
    properties:
      name: *text
      format: *text
      source: { enum: [upload, file, provider, classpath, repository] }
      services: &texts { type: array, items: *text }
      types: *integer
      warnings: *errors
      problems: *errors
      changes:
        type: array
        description: After an upload, what differs from the contract that it replaces, with the breaking changes first.
        items: { type: object, properties: { path: *text, change: *text, breaking: { type: boolean } } }
      misfits:
        type: array
        description: After an upload, the rules that no longer fit.
        items: { type: object, properties: { id: *text, space: *text, problems: *errors } }
  ContractList:
    allOf: *page
    properties: { items: { type: array, items: { $ref: "#/components/schemas/Contract" } } }
  ServiceList:
    allOf: *page
    properties:
      items:
        type: array
        items:
          type: object
          properties:
            name: *text
            service: { type: string, description: "Of a Feign client or a controller, its name in a registry." }
            title: { type: string, description: "Of an OpenAPI document, whose name is its file's." }
            protocol: { enum: [http, dubbo, grpc] }
            description: *text
            contract: *text
            methodCount: { type: integer, description: "Of all methods that match, listed or not." }
            schemas: { type: object, description: "The JSON Schemas that the methods' schemas refer to. A title, and a field's x-type, are the contract's own names." }
            methods:
              type: array
              items:
                type: object
                properties:
                  name: *text
                  target: *text
                  tag: *text
                  description: *text
                  parameterTypes: *texts
                  parameters: { type: array, items: &typed { type: object, properties: { name: *text, in: *text, type: *text, schema: { type: object } } } }
                  result: *typed
                  throws: *texts
                  streams: { enum: [requests, replies, both] }
                  rules: *integer
                  gaps: &gaps
                    type: array
                    description: What a generated reply could not know, and what to add.
                    items: &finding { type: object, properties: { path: *text, reason: *text } }
                  entity:
                    type: object
                    description: What the method is taken to do to entities, in a space that remembers.
                    properties: { do: { enum: [create, save, get, list, count, exists, update, delete] }, type: *text, field: *text, set: { type: object } }
                  example: { type: object, properties: { call: { $ref: "#/components/schemas/Try" }, reply: {} } }
  ImportResult:
    type: object
    properties:
      imported: *integer
      skipped: { type: array, items: { type: object, properties: { source: *text, reason: *text } } }
      warnings: *errors
  Nearest:
    type: array
    items: { type: object, properties: { id: *text, reasons: *texts } }
  CallList:
    allOf: *page
    properties:
      dropped: *integer
      items:
        type: array
        items:
          type: object
          properties:
            id: *integer
            time: { type: string, format: date-time }
            protocol: *protocol
            kind: { enum: [http, dubbo, grpc], description: The target field of a rule for this call. }
            target: *text
            outcome: *outcome
            rule: *text
            durationMs: &number { type: number }
            source: *text
            call: { type: object, description: The document that conditions read. }
            reply: &reply { type: object, description: In a rule's own fields. }
            error: *text
            upstream: *text
            fault: *text
            drift: &drift
              type: array
              description: Where a real server's reply does not fit the contract.
              items: *finding
            gaps: *gaps
            notRecorded: { type: string, description: Why a reply that was to be recorded was not. }
            chain: { type: string, description: What this call's callbacks name it by. }
            callbacks: { type: array, description: "The calls that its rule's then has made so far, oldest first.", items: { type: object } }
            callback: { type: object, description: Set if this call is a callback., properties: { chain: *text, index: *integer, attempt: *integer } }
            nearest: &nearest { $ref: "#/components/schemas/Nearest" }
  Hits:
    type: object
    properties: { items: { type: array, items: { type: object, properties: { rule: *text, count: *integer } } } }
  Verify:
    type: object
    additionalProperties: false
    properties:
      http: *text
      dubbo: *text
      grpc: *text
      when: { $ref: "#/components/schemas/When" }
      namespaces: &textMap { type: object, additionalProperties: *text }
      times: { $ref: "#/components/schemas/Test", description: "A count, or operators such as { gte: 1, lte: 3 }. Default: at least once." }
      wait: { type: [string, integer], description: "How long to wait for the count, such as 2s." }
      after: { type: integer, description: Counts only the calls with a greater id. }
  Verdict:
    type: object
    required: [ok, count]
    properties:
      ok: &boolean { type: boolean }
      count: *integer
      dropped: *integer
      warning: *text
      message: { type: string, description: Why it failed. }
      nearest:
        type: array
        description: The calls that came closest to being counted.
        items: { type: object, properties: { id: *integer, target: *text, reasons: *texts } }
  Try:
    type: object
    additionalProperties: false
    properties:
      http: { type: string, description: "Such as GET /users/7?full=true, or with a whole URL." }
      dubbo: *text
      grpc: *text
      headers: { type: object }
      body: { description: "The HTTP body, the gRPC message, or a list of messages." }
      args: { type: array }
      form: { type: object, description: Fields to send as application/x-www-form-urlencoded. }
      parts: { type: array, description: "Each has a name, and text, body or base64; also filename and headers." }
      timeout: { type: [string, integer] }
      version: *text
      group: *text
      parameterTypes: *texts
      upstream: { type: string, description: "A real server's address, or provider for one that the registries know." }
      rule: { type: [object, string], description: "A rule, or its text, to preview without saving it. Its conditions and delay are ignored." }
  TryResult:
    type: object
    required: [outcome, durationMs]
    properties:
      outcome: *outcome
      rule: *text
      upstream: *text
      durationMs: *number
      reply: *reply
      drift: *drift
      recorded: { type: object, description: "A real Dubbo provider's reply with its classes, for a rule; given when no contract declares the method." }
      fault: *text
      error: *text
      nearest: *nearest
  Space:
    type: object
    properties:
      name: *text
      bindings: { type: object, properties: { tags: *texts, hosts: *texts, applications: *texts, addresses: *texts } }
      fallback: *text
      remember: &remember { enum: [false, true, only] }
      locale: *text
      ttl: { type: [string, "null"], writeOnly: true, description: "From now, such as 10m; null for no end." }
      expiresAt: { type: string, format: date-time, readOnly: true }
      token: { type: string, readOnly: true }
      hasToken: { type: boolean, readOnly: true }
      rules: { type: integer, readOnly: true }
  SpaceList:
    allOf: *page
    properties: { items: { type: array, items: { $ref: "#/components/schemas/Space" } } }
  ScenarioState:
    type: object
    required: [state]
    additionalProperties: false
    properties: { state: *text, key: { type: string, description: "For a scenario with per, the value that it is kept for." } }
  ScenarioList:
    allOf: *page
    properties: { items: { type: array, items: { type: object, properties: { name: *text, key: *text, state: *text } } } }
  Seeds:
    type: object
    description: The names of types, each with a list of entities.
    additionalProperties: { type: array, items: { type: object } }
  EntityList:
    allOf: *page
    properties:
      items: &entities
        type: array
        items: { type: object, properties: { type: *text, id: { type: [string, number] }, source: { enum: [written, seed] }, value: { type: object } } }
  WrittenEntities:
    type: object
    required: [items]
    properties: { items: *entities, warnings: *errors }
  ConsumerList:
    allOf: *page
    properties:
      items:
        type: array
        items:
          type: object
          properties:
            application: { type: [string, "null"] }
            connections: { type: array, items: { type: object, properties: { protocol: *text, address: *text } } }
            subscriptions: *texts
            called: *texts
  MissingConfigList:
    allOf: *page
    properties:
      items: { type: array, items: { type: object, properties: { dataId: *text, group: *text, namespace: *text, application: *text, file: *text } } }
  Server:
    type: object
    properties: { version: *text, advertise: *text, ports: { type: object, additionalProperties: *integer }, remember: *remember, tokenSpace: *text }
  Health:
    type: object
    required: [status]
    properties:
      status: { enum: [ok, degraded, starting, stopping] }
      version: *text
      parts: { type: object, additionalProperties: { type: object, properties: { status: *text, detail: *text, errors: *texts } } }
