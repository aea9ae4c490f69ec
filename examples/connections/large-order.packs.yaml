packs:
  Orders: { type: postgres, url: { secret: ORDERS_DB }, listen: [orders] }
