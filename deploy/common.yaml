# What the bot and the workers share. The compose files extend it.
services:
  kiryoku:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    # Collects engine processes that have been killed.
    init: true
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    logging:
      driver: local
