packs:
  Shop: { type: kafka, brokers: ['localhost:9092'], topics: [orders, payments] }
