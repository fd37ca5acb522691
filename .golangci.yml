version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gocritic, misspell, nilerr, revive, unconvert, unparam, usestdlibvars]
  settings:
    misspell:
      ignore-rules: [cancelled]
    # Imports point one way. Each part lists those below it, and may import no other of ours.
    depguard:
      rules:
        base:
          files: ["**/internal/fault/**", "**/internal/document/**", "**/internal/table/**", "**/internal/parallel/**", "**/internal/cache/**", "**/internal/metrics/**", "**/internal/client/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: frontage/ }]
          allow: [frontage/internal/fault, frontage/internal/parallel]
        engine:
          files: ["**/internal/engine/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: frontage/ }]
          allow: [frontage/internal/fault, frontage/internal/document, frontage/internal/table, frontage/internal/parallel,
            frontage/internal/engine]
        purity:
          files: ["**/internal/engine/**", "!$test"]
          deny:
            - { pkg: net/http, desc: the engine does no I/O }
            - { pkg: database/sql, desc: the engine does no I/O }
            - { pkg: os$, desc: the engine does no I/O }
            - { pkg: time$, desc: the engine has no clock }
        geo:
          files: ["**/internal/geo/**", "**/internal/sample/**", "!$test", "!**/sitetest/**"]
          list-mode: lax
          deny: [{ pkg: frontage/ }]
          allow: [frontage/internal/fault, frontage/internal/document, frontage/internal/table, frontage/internal/parallel,
            frontage/internal/engine, frontage/internal/geo]
        ingest:
          files: ["**/internal/ingest/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: frontage/ }]
          allow: [frontage/internal/fault, frontage/internal/document, frontage/internal/table, frontage/internal/parallel,
            frontage/internal/engine, frontage/internal/geo, frontage/internal/sample]
        layer:
          files: ["**/internal/layer/**", "**/internal/report/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: frontage/ }]
          allow: [frontage/internal/fault, frontage/internal/document, frontage/internal/table, frontage/internal/parallel,
            frontage/internal/engine, frontage/internal/geo, frontage/internal/layer]
        store:
          files: ["**/internal/store/**", "!$test", "!**/storetest/**"]
          list-mode: lax
          deny: [{ pkg: frontage/ }]
          allow: [frontage/internal/fault, frontage/internal/document, frontage/internal/table, frontage/internal/parallel,
            frontage/internal/engine, frontage/internal/geo, frontage/internal/layer, frontage/internal/cache, frontage/internal/store, frontage/migrations]
        jobs:
          files: ["**/internal/jobs/**", "**/internal/catalog/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: frontage/ }]
          allow: [frontage/internal/fault, frontage/internal/document, frontage/internal/table, frontage/internal/parallel,
            frontage/internal/engine, frontage/internal/geo, frontage/internal/layer, frontage/internal/cache, frontage/internal/store, frontage/internal/metrics,
            frontage/internal/report]
        api:
          files: ["**/internal/api/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: frontage/ }]
          allow: [frontage/internal/fault, frontage/internal/document, frontage/internal/table, frontage/internal/parallel,
            frontage/internal/engine, frontage/internal/geo, frontage/internal/layer, frontage/internal/cache, frontage/internal/store, frontage/internal/metrics,
            frontage/internal/ingest, frontage/internal/jobs, frontage/internal/catalog, frontage/internal/report, frontage/internal/api, frontage/web]
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [frontage]
