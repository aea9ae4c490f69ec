# Reports large orders. The database announces each with pg_notify('orders', id::text).
#
#   catchflow serve --packs-file examples/connections/large-order.packs.yaml
name: large-order
edition: 2
description: Tells of an order of 1,000 or more.
trigger: { packName: Orders, name: Notified, match: { channel: orders } }
do:
  - command:
      packName: Orders
      name: Query
      input:
        sql: select customer, total from orders where id = $1 and total >= 1000
        params: ['{{ Event.Payload.payload }}']
  - for: order
    in: '{{ Event.Payload.rows }}'
    do:
      - command:
          packName: Console
          name: Print
          input: { message: '{{ order.customer }} ordered for {{ order.total }}.' }
