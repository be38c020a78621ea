# A queue worker: docker run stacsmith --queue redis://host:6379
FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --ignore-scripts && npm pack && mv stacsmith-*.tgz /stacsmith.tgz

FROM node:22-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates gdal-bin \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /stacsmith.tgz /tmp/
RUN npm install --global /tmp/stacsmith.tgz && npm cache clean --force
USER node
ENTRYPOINT ["stacsmith", "worker"]
