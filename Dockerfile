FROM debian:bookworm-slim AS build
WORKDIR /source
COPY deploy/install-packages deploy/
RUN deploy/install-packages build && deploy/install-packages web \
    && apt-get install -y -qq --no-install-recommends make
COPY . .
RUN make build/worldwell && strip build/worldwell

FROM debian:bookworm-slim
RUN apt-get update -qq \
    && apt-get install -y -qq --no-install-recommends curl libdeflate0 libembree3-3 libjansson4 libmeshoptimizer2d \
        libmicrohttpd12 libpq5 libsqlite3-0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin worldwell \
    && install -d -o worldwell /data
COPY --from=build /source/build/worldwell /usr/local/bin/worldwell

# It starts only with WORLDWELL_TOKENS=FILE or WORLDWELL_ALLOW_ANONYMOUS=true.
ENV WORLDWELL_LISTEN=0.0.0.0:8080 WORLDWELL_DB=/data/worldwell.db
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["worldwell"]
CMD ["serve"]
