package service_test

import (
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

const streetName = "Rue de Liège 道"

func village() client.Request {
	streets := "name,WKT\n" + streetName + `,"MULTILINESTRING((0 0,200 0,200 99,0 99,0 0),(90 0,90 99))"`
	return client.Upload("/v1/sites", map[string][]byte{"network": []byte(streets)}, "crs=local", "name="+streetName)
}

func startOn(t *testing.T, database string) *apitest.Server {
	config := apitest.SQLite(t)
	config.DatabaseURL = database
	return apitest.Start(t, config)
}

// planOn starts a service, and has it make a site and a plan.
func planOn(t *testing.T, database string) client.Job {
	s := startOn(t, database)
	return s.Finish(s.Create(village()).Links["runs"], `{}`)
}

func wantCount(t *testing.T, database, rows string, want int) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), database)
	check(t, err)
	defer conn.Close(t.Context())
	var got int
	check(t, conn.QueryRow(t.Context(), "SELECT count(*) FROM "+rows).Scan(&got))
	if got != want {
		t.Errorf("%d rows in %s, want %d", got, rows, want)
	}
}

// beside makes another database in the same cluster.
func beside(t *testing.T, database, options string) string {
	address, err := url.Parse(database)
	check(t, err)
	address.Path += "_beside"
	check(t, testenv.Execute(database, "CREATE DATABASE "+address.Path[1:]+" TEMPLATE template0 "+options))
	return address.String()
}

func TestBehindPgBouncer(t *testing.T) {
	for _, option := range []string{"", "&default_query_exec_mode=exec", "&default_query_exec_mode=simple_protocol"} {
		direct := testenv.PostGIS(t)
		pooled := testenv.PgBouncer(t, direct) + option
		for range 2 {
			t.Run(option, func(t *testing.T) { planOn(t, pooled) })
		}
		wantCount(t, direct, `frontage_blocks WHERE site_name = '`+streetName+`'`, 4)
		wantCount(t, direct, `pg_locks WHERE locktype = 'advisory'`, 0)
	}
}

func TestPostGISOffTheSearchPath(t *testing.T) {
	database := beside(t, testenv.PostGIS(t), "")
	check(t, testenv.Execute(database, `CREATE SCHEMA "Extensions"; CREATE EXTENSION postgis SCHEMA "Extensions"`))
	planOn(t, testenv.PgBouncer(t, database))
	wantCount(t, database, `frontage_blocks WHERE "Extensions".ST_IsValid(geom)`, 2)
}

func TestDeploymentsInOneDatabaseKeepApart(t *testing.T) {
	database := testenv.PostGIS(t)
	check(t, testenv.Execute(database, `CREATE SCHEMA second; CREATE SCHEMA "Third-one"`))
	for _, schema := range []string{"public", "second", `"Third-one"`} {
		for range 2 {
			t.Run(schema, func(t *testing.T) { planOn(t, database+"&search_path="+url.QueryEscape(schema+",public")) })
		}
		wantCount(t, database, schema+".river_job", 2)
	}
	check(t, testenv.Execute(database, `DELETE FROM second.sites`))
	wantCount(t, database, "second.lots", 0)
	wantCount(t, database, "public.frontage_blocks", 4)
}

func TestADatabaseThatCannotServeIsRefused(t *testing.T) {
	database := testenv.PostGIS(t)
	latin1 := beside(t, database, "ENCODING 'LATIN1'")
	for address, want := range map[string]string{latin1: "ENCODING 'UTF8'", database + "&search_path=none": "no schema"} {
		err := service.Migrate(t.Context(), service.Config{DatabaseURL: address}, slog.New(slog.DiscardHandler))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// follow runs the manual's one block of commands that holds the given words.
func follow(t *testing.T, words, from, to string) {
	testenv.Program(t, "pg_dump")
	manual, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "operations.md"))
	check(t, err)
	shell := testenv.Command("sh", "-ec", string(regexp.MustCompile("```sh\n([^`]*" + words + "[^`]*)```").FindSubmatch(manual)[1]))
	shell.Dir = t.TempDir()
	shell.Env = append(shell.Env, "DATABASE_URL="+from, "NEW_DATABASE_URL="+to)
	if output, err := shell.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
}

func TestTheManualsRestoreOnThePostGISImage(t *testing.T) {
	from, to := testenv.PostGIS(t), testenv.PostGIS(t)
	for _, database := range []string{from, to} {
		check(t, testenv.Execute(database, `CREATE EXTENSION postgis_topology; CREATE EXTENSION postgis_tiger_geocoder CASCADE`))
	}
	run := planOn(t, from)
	for _, to := range []string{to, beside(t, to, "")} {
		follow(t, "pg_restore", from, to)
		startOn(t, to).Body("/v1/runs/" + run.ID + "/lots")
		wantCount(t, to, "frontage_blocks", 2)
	}
}

func TestAStoreInLatin1StillOpensAndCanBeMoved(t *testing.T) {
	to := testenv.PostGIS(t)
	from := beside(t, to, "ENCODING 'LATIN1'")
	// As an earlier release left it, which took any encoding.
	check(t, testenv.Execute(from, `CREATE TABLE frontage_migrations (id serial, version_id bigint, is_applied boolean, tstamp timestamp);
		INSERT INTO frontage_migrations VALUES (0, 0, true)`))
	planOn(t, from)
	follow(t, "client_encoding", from, to)
	wantCount(t, to, `frontage_blocks WHERE site_name = '`+streetName+`'`, 2)
}
