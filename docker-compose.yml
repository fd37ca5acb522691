# Set FRONTAGE_API_KEY and POSTGRES_PASSWORD, in the shell or in a file named .env, then:
#   docker compose up --build --detach --scale worker=2

x-frontage: &frontage
  build: .
  environment:
    FRONTAGE_API_KEY: ${FRONTAGE_API_KEY:?set it to a long random text, such as from openssl rand -hex 24}
    FRONTAGE_READ_ONLY_KEY: ${FRONTAGE_READ_ONLY_KEY:-}
    FRONTAGE_PUBLIC_URL: ${FRONTAGE_PUBLIC_URL:-}
    FRONTAGE_CORS_ORIGIN: ${FRONTAGE_CORS_ORIGIN:-}
    FRONTAGE_BASEMAP_URL: ${FRONTAGE_BASEMAP_URL:-}
    FRONTAGE_DATABASE_URL: postgres://frontage@db/frontage?sslmode=disable
    # Apart from the URL, so that a password needs no escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it to a password for the database}
  depends_on:
    db:
      condition: service_healthy
  restart: unless-stopped
  stop_grace_period: 25s
  cap_drop: [ALL]

services:
  db:
    # The postgis/postgis image has no arm64 build.
    build:
      dockerfile_inline: |
        FROM postgres:17-bookworm
        RUN apt-get update && apt-get install -y --no-install-recommends postgresql-17-postgis-3 && rm -rf /var/lib/apt/lists/*
    environment:
      POSTGRES_USER: frontage
      POSTGRES_DB: frontage
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a password for the database}
    volumes:
      - db:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image opens only once it has finished setting up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=frontage]
      interval: 2s
      retries: 60
    restart: unless-stopped

  api:
    <<: *frontage
    command: [serve, --workers=0]
    ports:
      - ${LISTEN:-127.0.0.1:8080}:8080

  worker:
    <<: *frontage
    command: [worker]

volumes:
  db:
