FROM node:22-alpine AS page
WORKDIR /src/web
COPY web/package.json web/package-lock.json web/.npmrc ./
RUN npm ci
COPY openapi.yaml /src/
COPY web ./
RUN npm run build

FROM golang:1.26-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
COPY --from=page /src/web/dist web/dist
# Without one, the binary names itself by its checksum.
ARG VERSION
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=${VERSION}" -o /out/frontage ./cmd/server

FROM alpine:3.22
RUN adduser -D -H -u 10001 frontage && install -d -o frontage /data
COPY --from=build /out/frontage /usr/local/bin/frontage
USER 10001
# Beyond loopback, the server refuses to start until FRONTAGE_API_KEY is set.
ENV FRONTAGE_ADDR=0.0.0.0:8080 FRONTAGE_DATA_DIR=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s --start-period=30s CMD ["wget", "-q", "-O", "/dev/null", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["frontage"]
CMD ["serve"]
