# docs/deployment.md describes this set-up. Variables come from the shell, or from a .env file beside this one.
name: catchflow

x-catchflow: &catchflow
  build: .
  init: true
  restart: unless-stopped
  # A stop may take 15 s to drain.
  stop_grace_period: 20s
  environment:
    CATCHFLOW_DATABASE_URL: postgres://catchflow:${POSTGRES_PASSWORD:-catchflow}@postgres:5432/catchflow
    CATCHFLOW_API_TOKEN: ${CATCHFLOW_API_TOKEN:-}
    CATCHFLOW_TEMPORAL_MOVE_TO: ${CATCHFLOW_TEMPORAL_MOVE_TO:-}
    CATCHFLOW_TEMPORAL_RETENTION: ${CATCHFLOW_TEMPORAL_RETENTION:-30d}
    CATCHFLOW_TEMPORAL_UI_URL: http://localhost:8233
    TEMPORAL_ADDRESS: temporal:7233
    TEMPORAL_NAMESPACE: ${TEMPORAL_NAMESPACE:-default}
  depends_on:
    postgres: { condition: service_healthy }
    temporal-namespace: { condition: service_completed_successfully }

services:
  gateway:
    <<: *catchflow
    command: [gateway]
    ports: ['127.0.0.1:8080:8080']

  worker:
    <<: *catchflow
    command: [worker]
    deploy: { replicas: 2 }

  postgres:
    image: postgres:16.11
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: catchflow
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-catchflow}
      POSTGRES_DB: catchflow
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      # Over TCP, since the server that sets up an empty volume listens only on a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=catchflow]
      interval: 5s
      start_period: 60s

  temporal-schema:
    image: temporalio/admin-tools:1.32.0
    command: [sh, /deploy/temporal-schema.sh]
    environment:
      SQL_HOST: postgres
      SQL_PORT: '5432'
      SQL_USER: catchflow
      SQL_PASSWORD: ${POSTGRES_PASSWORD:-catchflow}
    volumes: ['./deploy:/deploy:ro']
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    image: temporalio/server:1.32.0
    restart: unless-stopped
    environment:
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: catchflow
      POSTGRES_PWD: ${POSTGRES_PASSWORD:-catchflow}
      # It can never change after the first start.
      NUM_HISTORY_SHARDS: '16'
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /deploy/temporal-dynamic-config.yaml
      TEMPORAL_ALLOW_NO_AUTH: 'true'
      LOG_LEVEL: warn
    volumes: ['./deploy:/deploy:ro']
    ports: ['127.0.0.1:7233:7233']
    healthcheck:
      test: [CMD, nc, -z, 127.0.0.1, '7233']
      interval: 5s
      start_period: 60s
    depends_on:
      temporal-schema: { condition: service_completed_successfully }

  temporal-namespace:
    image: temporalio/admin-tools:1.32.0
    command: [sh, /deploy/temporal-namespace.sh]
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_NAMESPACE: ${TEMPORAL_NAMESPACE:-default}
      RETENTION: ${CATCHFLOW_TEMPORAL_RETENTION:-30d}
    volumes: ['./deploy:/deploy:ro']
    depends_on:
      temporal: { condition: service_healthy }

  temporal-ui:
    image: temporalio/ui:2.54.1
    restart: unless-stopped
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_DEFAULT_NAMESPACE: ${TEMPORAL_NAMESPACE:-default}
    ports: ['127.0.0.1:8233:8080']
    depends_on:
      temporal: { condition: service_healthy }

volumes:
  postgres:
