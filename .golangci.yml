version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gocritic, misspell, nilerr, revive, unconvert, unparam, usestdlibvars]
  settings:
    misspell:
      ignore-rules: [cancelled]
    # Imports point one way: api → jobs → store → engine, with geo beside the engine.
    depguard:
      rules:
        engine:
          files: ["**/internal/engine/**", "!$test"]
          deny:
            - { pkg: frontage/internal/api }
            - { pkg: frontage/internal/jobs }
            - { pkg: frontage/internal/store }
            - { pkg: frontage/internal/layer }
            - { pkg: frontage/internal/ingest }
            - { pkg: frontage/internal/geo }
            - { pkg: net/http, desc: the engine does no I/O }
            - { pkg: database/sql, desc: the engine does no I/O }
            - { pkg: os$, desc: the engine does no I/O }
            - { pkg: time$, desc: the engine has no clock }
        geo:
          files: ["**/internal/geo/**", "**/internal/ingest/**", "**/internal/layer/**", "!$test"]
          deny:
            - { pkg: frontage/internal/api }
            - { pkg: frontage/internal/jobs }
            - { pkg: frontage/internal/store }
        store:
          files: ["**/internal/store/**", "!$test"]
          deny:
            - { pkg: frontage/internal/api }
            - { pkg: frontage/internal/jobs }
        jobs:
          files: ["**/internal/jobs/**", "!$test"]
          deny:
            - { pkg: frontage/internal/api }
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [frontage]
