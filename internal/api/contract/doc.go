// Package contract is the chi server and the types that are generated from openapi.yaml.
package contract

//go:generate go run github.com/oapi-codegen/oapi-codegen/v2/cmd/oapi-codegen@v2.9.0 -config config.yaml ../../../openapi.yaml
