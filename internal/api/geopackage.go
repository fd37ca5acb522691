package api

import (
	"net/http"

	"frontage/internal/api/contract"
)

const geoPackageType = "application/geopackage+sqlite3"

func (s *server) GetRunGeoPackage(http.ResponseWriter, *http.Request, string, contract.GetRunGeoPackageParams) {}
