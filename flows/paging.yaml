# Paging through an API. A 429 or a 5xx is tried again, after longer and longer delays.
#
#   CATCHFLOW_PACKS=Console,Http CATCHFLOW_HTTP_ALLOW_LIST=localhost:3000 npm start
name: paging
edition: 2
description: Gathers the ids of all open tickets, page by page.
inputs:
  url: { type: string, default: 'http://localhost:3000/tickets?state=open' }
do:
  - context: { next: '{{ Input.url }}', ids: [] }
  - while: '{{ Context.next }}'
    do:
      - command:
          packName: Http
          name: Get
          input: { url: '{{ Context.next }}' }
          retry:
            attempts: 5
            delay: 1s
            backoff: 2
            # A failure without a status never reached the server.
            if: '{{ Event.Payload.status == 429 or Event.Payload.status|default(500) >= 500 }}'
      - context:
          ids: "{{ Context.ids + Event.Payload.body.tickets|map(attribute='id') }}"
          next: '{{ Event.Payload.body.next|default(none) }}'
  - exit: gathered
    output: { ids: '{{ Context.ids }}' }
