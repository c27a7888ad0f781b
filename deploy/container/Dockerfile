# From the top of the tree: docker build -f deploy/container/Dockerfile -t readonce .
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY deploy/packages.bash deploy/
RUN bash -c 'source deploy/packages.bash && install_missing "${build_packages[@]}" dpkg-dev file'
COPY . .
RUN deploy/debian/build && mv build/readonce_*.deb /readonce.deb

FROM ${BASE}
COPY --from=build /readonce.deb /tmp/
# A fixed id, so that a volume keeps its owner from image to image.
RUN useradd --uid 7411 --user-group --home-dir /var/lib/readonce --shell /usr/sbin/nologin readonce \
 && apt-get update \
 && apt-get install -y --no-install-recommends systemd-standalone-sysusers /tmp/readonce.deb \
 && rm -rf /tmp/readonce.deb /var/lib/apt/lists/* \
 && install -d -o readonce -g readonce -m 0700 /var/lib/readonce
ENV STATE_DIRECTORY=/var/lib/readonce
VOLUME /var/lib/readonce
USER 7411:7411
EXPOSE 7411
# By a file, so that it works on any address, under TLS, and with a read-only root.
ENV READONCE_HEALTH_FILE=/dev/shm/readonce-health
HEALTHCHECK --start-period=30s CMD ["readonced", "--check-health"]
ENTRYPOINT ["readonced"]
# Loopback only. To be reached from outside, pass --listen with --insecure, or a
# configuration with TLS.
CMD ["--listen", "127.0.0.1:7411"]
