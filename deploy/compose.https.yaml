# Adds the web board, behind Caddy, to either compose file:
# docker compose --env-file .env --file deploy/compose.yaml --file deploy/compose.https.yaml up --detach --build
services:
  bot:
    # Only Caddy can reach it, since its port is not published.
    environment:
      KIRYOKU_WEB_HOST: 0.0.0.0
      KIRYOKU_WEB_PORT: "8080"

  caddy:
    image: caddy:2-alpine
    restart: unless-stopped
    environment:
      KIRYOKU_PUBLIC_URL: ${KIRYOKU_PUBLIC_URL:?Set it in .env}
      KIRYOKU_UPSTREAM: bot:8080
    ports: ["80:80", "443:443"]
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "caddy:/data"]
    logging:
      driver: local

volumes:
  caddy:
