package: contract
output: contract.gen.go
generate:
  chi-server: true
  models: true
output-options:
  # OGC API – Features has its own router and its own API document.
  exclude-tags: [GIS]
  overlay: {path: overlay.yaml}
