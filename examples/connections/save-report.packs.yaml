packs:
  Files:
    type: mcp
    command: [npx, -y, '@modelcontextprotocol/server-filesystem@2026.8.31', /srv/reports]
