# Several steps, with context, labels and the datastore.
# docs/step-flows.md runs it, with curl in the part of the Deployer pack.
name: release
description: Deploys an app to an environment, and tells its owners how that went.
steps:
  - id: announce
    event: { packName: Console, name: Release }
    # Later steps see other events, so keep what they need from this one.
    context:
      app: '{{ Event.Payload.app }}'
      env: "{{ Event.Payload.env|default:'staging' }}"
      owners: "{{ datastore('owners')|key:Event.Payload.app }}"
    command:
      packName: Console
      name: Print
      input:
        message: 'Releasing {{ Context.app }} to {{ Context.env }}.'

  - id: deploy
    dependsOn: [announce]
    event: { packName: Console, name: Printed }
    command:
      packName: Deployer
      name: Deploy
      # Each environment has a Deployer of its own. Only the one with this label gets the command.
      packLabels: { env: '{{ Context.env }}' }
      input: { app: '{{ Context.app }}' }
      timeout: 10m

  - id: report-success
    dependsOn: [deploy]
    event: { packName: Deployer, name: Deployed }
    command:
      packName: Console
      name: Print
      input:
        message: '{{ Context.owners }}: {{ Context.app }} {{ Event.Payload.version }} is live on {{ Context.env }}.'

  - id: report-failure
    dependsOn: [deploy]
    event: { packName: Deployer, name: FATAL }
    command:
      packName: Console
      name: Print
      input:
        message: '{{ Context.owners }}: {{ Context.app }} did not reach {{ Context.env }}.'
