# Copy .env.example to .env and fill it in first. See docs/deployment.md.

x-confined: &confined
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-fundline: &fundline
  <<: *confined
  build: .
  user: ${FUNDLINE_USER:-1000:1000}
  init: true
  read_only: true
  tmpfs: [/tmp]
  environment: &settings
    DATABASE_URL: postgres://fundline:${POSTGRES_PASSWORD:?set it in .env}@postgres/fundline
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis
    FUNDLINE_HOME: /var/lib/fundline
    FUNDLINE_TIME_ZONE: ${FUNDLINE_TIME_ZONE:?set it in .env}
    FUNDLINE_REQUIRE_CONTROL_TOTALS: ${FUNDLINE_REQUIRE_CONTROL_TOTALS:-}
    FUNDLINE_TRAINING: ${FUNDLINE_TRAINING:-}
    FUNDLINE_SETTLE_SECONDS: ${FUNDLINE_SETTLE_SECONDS:-}
    FUNDLINE_UNFINISHED_SECONDS: ${FUNDLINE_UNFINISHED_SECONDS:-}
    FUNDLINE_REQUIRE_DONE_MARKER: ${FUNDLINE_REQUIRE_DONE_MARKER:-}
    FUNDLINE_LEASE_SECONDS: ${FUNDLINE_LEASE_SECONDS:-}
    FUNDLINE_PATIENCE_SECONDS: ${FUNDLINE_PATIENCE_SECONDS:-}
    FUNDLINE_UPLOAD_MEGABYTES: ${FUNDLINE_UPLOAD_MEGABYTES:-}
    FUNDLINE_STUCK_SECONDS: ${FUNDLINE_STUCK_SECONDS:-}
    FUNDLINE_RETENTION_DAYS: ${FUNDLINE_RETENTION_DAYS:-}
    FUNDLINE_OUTBOX_MODE: ${FUNDLINE_OUTBOX_MODE:-}
    FUNDLINE_LOG_LEVEL: ${FUNDLINE_LOG_LEVEL:-}

x-worker: &worker
  <<: *fundline
  restart: unless-stopped
  # A worker finishes the job in hand before it stops.
  stop_grace_period: 2m
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

x-health: &health
  interval: 30s
  timeout: 15s
  retries: 3
  start_period: 30s

services:
  postgres:
    <<: *confined
    image: postgres:18
    user: postgres
    restart: unless-stopped
    stop_grace_period: 2m
    shm_size: 256m
    command:
      [postgres, --shared_buffers=768MB, --max_wal_size=2GB, --max_connections=200, --jit=off]
    environment:
      POSTGRES_USER: fundline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      <<: *health
      interval: 5s
      # Over TCP, because the image's first-run setup already answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=fundline]

  redis:
    <<: *confined
    image: redis:8
    user: redis
    restart: unless-stopped
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD:?set it in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes: ["redis:/data"]
    healthcheck:
      <<: *health
      interval: 5s
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  migrate:
    <<: *fundline
    command: [migrate]
    depends_on:
      postgres: { condition: service_healthy }

  intake:
    <<: *worker
    command: [worker, intake]
    volumes:
      # One mount, because intake renames files from inbox/ into taken/ and rejected/ beside it.
      - type: bind
        source: ${FUNDLINE_FOLDER:?set it in .env}
        target: /var/lib/fundline
    healthcheck:
      <<: *health
      test: [CMD, node, packages/cli/bin/fundline.js, health, intake]

  edit:
    <<: *worker
    command: [worker, edit]
    healthcheck:
      <<: *health
      test: [CMD, node, packages/cli/bin/fundline.js, health, edit]

  update:
    <<: *worker
    command: [worker, update]
    healthcheck:
      <<: *health
      test: [CMD, node, packages/cli/bin/fundline.js, health, update]

  reports:
    <<: *worker
    command: [worker, reports]
    volumes:
      - type: bind
        source: ${FUNDLINE_FOLDER:?set it in .env}/outbox
        target: /var/lib/fundline/outbox
    healthcheck:
      <<: *health
      test: [CMD, node, packages/cli/bin/fundline.js, health, reports]

  console:
    <<: *worker
    command: [worker, console]
    environment:
      <<: *settings
      # Every address of the container. The host publishes it on loopback alone.
      FUNDLINE_CONSOLE_HOST: 0.0.0.0
      FUNDLINE_CONSOLE_PORT: "8470"
      FUNDLINE_CONSOLE_URL: ${FUNDLINE_CONSOLE_URL:-}
      FUNDLINE_TRUSTED_PROXIES: ${FUNDLINE_TRUSTED_PROXIES:-}
      FUNDLINE_OIDC_ISSUER: ${FUNDLINE_OIDC_ISSUER:-}
      FUNDLINE_OIDC_CLIENT_ID: ${FUNDLINE_OIDC_CLIENT_ID:-}
      FUNDLINE_OIDC_CLIENT_SECRET: ${FUNDLINE_OIDC_CLIENT_SECRET:-}
      FUNDLINE_OIDC_CLAIM: ${FUNDLINE_OIDC_CLAIM:-}
      FUNDLINE_PASSWORDS: ${FUNDLINE_PASSWORDS:-}
    ports: ["127.0.0.1:8470:8470"]
    healthcheck:
      <<: *health
      test:
        - CMD
        - node
        - --eval
        - fetch("http://127.0.0.1:8470/healthz").then(({ ok }) => process.exit(Number(!ok)))

volumes:
  postgres:
  redis:
