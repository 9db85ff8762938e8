# docs/operating.md says how to use this. The passwords come from .env, and have no defaults.
name: umix

x-confined: &confined
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: { driver: local }

x-connections: &connections
  DATABASE_URL: postgres://umix:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/umix
  REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis
  UMIX_METRICS_HOST: 0.0.0.0
  UMIX_METRICS_PORT: "9090"

x-umix: &umix
  <<: *confined
  build: .
  user: node
  init: true
  tmpfs: [/tmp]
  stop_grace_period: 30s

services:
  api:
    <<: *umix
    command: [serve, --host, 0.0.0.0, --workers, "0"]
    environment:
      <<: *connections
      UMIX_ADMIN_TOKEN: ${UMIX_ADMIN_TOKEN:?Set UMIX_ADMIN_TOKEN in .env}
      UMIX_TRUST_PROXY: ${UMIX_TRUST_PROXY:-}
      # Without a value, each is passed on only if it is set.
      UMIX_PUBLIC_URL:
      UMIX_OIDC_ISSUER:
      UMIX_OIDC_CLIENT_ID:
      UMIX_OIDC_CLIENT_SECRET:
      UMIX_OIDC_CLIENT_AUTH:
      UMIX_OIDC_SCOPES:
      UMIX_OIDC_LOGIN_CLAIM:
      UMIX_OIDC_EMAIL_CLAIM:
      UMIX_OIDC_STUDENT_ID_CLAIM:
    # Only a proxy on this machine, which adds TLS, should reach it.
    ports: ["127.0.0.1:${UMIX_PORT:-8080}:8080"]
    networks: [outside, inside]
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:8080/readyz').then((r) => process.exit(+!r.ok))"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *umix
    command: [worker]
    environment: *connections
    networks: [inside]
    deploy:
      replicas: ${UMIX_WORKERS:-2}
      resources: { limits: { memory: 2g, pids: 256 } }
    depends_on:
      api: { condition: service_healthy }
    healthcheck:
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:9090/healthz').then((r) => process.exit(+!r.ok))"]
      interval: 10s
      start_period: 30s

  postgres:
    <<: *confined
    image: postgres:18-bookworm
    user: postgres
    command: [postgres, -c, max_connections=200, -c, jit=off]
    environment:
      POSTGRES_USER: umix
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    # From version 18 the image keeps its data in a versioned folder below this one.
    volumes: ["postgres:/var/lib/postgresql"]
    tmpfs: [/tmp, "/var/run/postgresql:mode=1777"]
    shm_size: 256m
    networks: [inside]
    healthcheck:
      # Over TCP, because the image's first, temporary server listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=umix]
      interval: 5s
      start_period: 30s

  redis:
    <<: *confined
    image: redis:7-bookworm
    user: redis
    command:
      - sh
      - -c
      - exec redis-server --requirepass "$$REDISCLI_AUTH" --maxmemory-policy noeviction
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    volumes: ["redis:/data"]
    networks: [inside]
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

networks:
  outside: {}
  # No route out: workers reach PostgreSQL, Redis and the API, and nothing else.
  inside:
    internal: true
    # The bridge's address is the host's, and an internal network can reach it. So it gets none.
    driver_opts: { com.docker.network.bridge.inhibit_ipv4: "true" }

volumes:
  postgres: {}
  redis: {}
