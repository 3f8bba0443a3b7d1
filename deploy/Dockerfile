# From the repository's root: docker build --file deploy/Dockerfile --tag kiryoku .
FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts --no-audit --no-fund \
  && npm run build \
  && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/engines engines
COPY --from=build /app/samples samples
RUN install --directory --owner node --group node --mode 700 /data

ENV NODE_ENV=production KIRYOKU_DATA_DIR=/data KIRYOKU_HEALTH_PORT=9464
# Without this, glibc keeps the memory of pictures that have been freed.
ENV MALLOC_MMAP_THRESHOLD_=131072
USER node
VOLUME /data
HEALTHCHECK --start-period=60s --timeout=10s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.KIRYOKU_HEALTH_PORT + '/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["bot"]
