// Package frontage holds the API's contract, for the server to serve and to check requests against.
package frontage

import _ "embed"

// OpenAPI is openapi.yaml.
//
//go:embed openapi.yaml
var OpenAPI []byte
