hooks:
  # Gitea signs as GitHub does.
  gitea: { sender: github, secret: { secret: GITEA_HOOK } }
packs:
  Gitea:
    type: openapi
    document: http://localhost:3000/swagger.v1.json
    auth: { basic: { user: ops, password: { secret: GITEA_PASSWORD } } }
