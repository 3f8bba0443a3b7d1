# The bot alone, with its engines and SQLite: docker compose --file deploy/compose.yaml up --detach --build
name: kiryoku

services:
  bot:
    extends: { file: common.yaml, service: kiryoku }
    env_file: ../.env
    environment:
      KIRYOKU_DATA_DIR: /data
    volumes: ["data:/data"]

volumes:
  data:
