# yaml-language-server: $schema=../../docs/rules.schema.json

# curl localhost:8888/soap/stock -H 'Content-Type: text/xml' -d '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/">
#   <Body><GetStock xmlns="urn:example:stock"><sku>TEA-001</sku></GetStock></Body></Envelope>'
- id: stock-of-tea
  http: POST /soap/stock
  namespaces: { s: "urn:example:stock" }
  when:
    xpath://s:GetStock/s:sku: TEA-001
  reply:
    headers: { Content-Type: text/xml; charset=utf-8 }
    file: stock-reply.xml
