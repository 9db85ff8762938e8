# One image for the API and the workers. It holds the packed package, and so no solution.
FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --no-audit --no-fund && npm pack --ignore-scripts --pack-destination /tmp

WORKDIR /app
# The image has its own Node and an external PostgreSQL, so the optional copies stay out.
# The C toolchain, which an ordinary install leaves out, comes in.
RUN tar -xzf /tmp/umix-grader-*.tgz --strip-components=1 \
  && cp /source/package-lock.json . \
  && npm ci --omit=dev --omit=optional --ignore-scripts --no-audit --no-fund \
  && cp -r /source/node_modules/@yowasp node_modules/

FROM node:24-bookworm-slim
COPY --from=build /app /app
RUN ln -s /app/bin/umix.js /usr/local/bin/umix
ENV NODE_ENV=production
USER node
WORKDIR /home/node
EXPOSE 8080
ENTRYPOINT ["umix"]
CMD ["serve", "--host", "0.0.0.0"]
