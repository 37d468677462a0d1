# yaml-language-server: $schema=../docs/rules.schema.json

# demo-api.jar, beside this file, gives every method of UserService generated data. These rules give a few exact answers.
# curl localhost:8888/com.example.demo.UserService/getUser -d '[7]'
- id: user-7
  dubbo: com.example.demo.UserService/getUser
  when: { args.0: 7 }
  reply:
    body: { id: 7, name: Ada, status: ACTIVE, balance: 10.50, createdAt: 2031-02-03 04:05:06 }

- id: negative-id
  dubbo: com.example.demo.UserService/getUser
  when:
    args[0]: { lt: 0 }
  reply:
    error: { type: java.lang.IllegalArgumentException, message: id must be positive }

- id: greeting
  dubbo: com.example.demo.UserService/greet
  reply:
    template: "Hello, {{ args[0] }}"

# With no jar, $type names the class of each object.
- id: rates-without-a-jar
  dubbo: com.example.billing.RateService/listRates
  reply:
    body:
      - $type: com.example.billing.Rate
        currency: EUR
        rate: { $type: java.math.BigDecimal, $value: "7.80" }
