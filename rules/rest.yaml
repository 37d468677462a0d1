# yaml-language-server: $schema=../docs/rules.schema.json

# curl localhost:8888/users/1
- id: any-user
  http: GET /users/{id}
  reply:
    template:
      id: "{{ params.id }}"
      name: "@name"
      email: "@email(example.com)"
      "roles|1-2": ["@pick(admin, editor, viewer)"]

# It has a condition, so it wins over the rule above.
- id: user-404
  http: GET /users/{id}
  when: { params.id: 404 }
  reply:
    status: 404
    body: { message: no such user }

# curl localhost:8888/orders -d '{"sku": "TEA-001", "quantity": 2}'
- id: create-order
  http: POST /orders
  when:
    body.quantity: { gte: 1, lte: 99 }
  reply:
    status: 201
    delay: 50ms..200ms
    template: { id: "@increment", sku: "{{ body.sku }}", quantity: "{{ body.quantity }}", price: 19.90 }

# Two failures and then success, to test a caller's retries.
- id: flaky
  http: GET /flaky
  replies:
    - status: 503
    - status: 503
    - body: ok
