packs:
  Web:
    type: shell
    ssh: { host: web-1.example.com, user: ops, key: { secret: OPS_KEY }, knownHosts: known_hosts }
    commands:
      Restart: [sudo, systemctl, restart, --, '{service}']
      Log: [journalctl, --lines=20, '--unit={service}']
