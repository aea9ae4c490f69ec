# Debian, since Temporal's SDK ships no build for musl.
FROM node:22.22.0-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22.22.0-bookworm-slim
WORKDIR /app
# Temporal's client checks TLS against the system's certificates, and a shell pack reaches other hosts with ssh.
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates openssh-client \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN ln -s /app/dist/src/main.js /usr/local/bin/catchflow && install -d -o node -g node /data

ENV NODE_ENV=production \
    CATCHFLOW_HOST=0.0.0.0 \
    CATCHFLOW_PORT=8080 \
    CATCHFLOW_WORKER_PORT=8080 \
    CATCHFLOW_DATA_DIR=/data \
    XDG_CACHE_HOME=/data/cache
USER node
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.CATCHFLOW_PORT}/health`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["catchflow"]
CMD ["serve"]
