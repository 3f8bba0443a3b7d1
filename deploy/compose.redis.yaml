# The bot, Redis and two workers: docker compose --file deploy/compose.redis.yaml up --detach --build
name: kiryoku

services:
  bot:
    extends: { file: common.yaml, service: kiryoku }
    env_file: ../.env
    environment:
      REDIS_URL: redis://redis:6379
    # The same volume as in compose.yaml, so that a backup made there can be restored here.
    volumes: ["data:/data"]
    networks: [default, queue]
    depends_on:
      redis: { condition: service_healthy }

  # It reads no .env, so it has no token. If the bot has a KIRYOKU_ENGINE, give the same one here.
  worker:
    extends: { file: common.yaml, service: kiryoku }
    command: [worker]
    environment:
      REDIS_URL: redis://redis:6379
      KIRYOKU_ENGINES: "1"
    networks: [queue]
    deploy:
      replicas: 2

  # It has no password, since only the services above can reach it. Give it one before publishing its port.
  redis:
    image: redis:7-alpine
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    restart: unless-stopped
    volumes: ["redis:/data"]
    networks: [queue]
    logging:
      driver: local
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      start_period: 60s

networks:
  queue:
    internal: true

volumes:
  data:
  redis:
