hooks:
  order-status: { methods: [GET], reply: 10s }
