<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <GetStockResponse xmlns="urn:example:stock">
      <quantity>42</quantity>
    </GetStockResponse>
  </soap:Body>
</soap:Envelope>
