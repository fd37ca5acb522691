package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"frontage/internal/client"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

// fullDisk puts each store and the server's temporary files on a small file system, and fills it.
func fullDisk(b *bench) {
	for _, kind := range []string{sqlite, postgis} {
		disk := fault.Must(os.MkdirTemp("", "frontage-disk-"))
		defer os.Remove(disk)
		if output, err := exec.Command("mount", "-t", "tmpfs", "-o", "size=256m,mode=1777", "tmpfs", disk).CombinedOutput(); err != nil {
			fmt.Printf("| A full disk, %s | | not measured, as it needs root: %s | |\n", kind, bytes.Join(bytes.Fields(output), []byte(" ")))
			continue
		}
		defer func() { fault.Must(0, exec.Command("umount", "--lazy", disk).Run()) }()
		store := "--data-dir=" + filepath.Join(disk, "data")
		if kind == postgis {
			cluster := fault.Must(testenv.StartClusterIn(disk))
			defer cluster.Remove()
			store = "--database-url=" + fault.Must(cluster.NewDatabase())
		}
		b.start("env", "TMPDIR="+disk, b.binary, store).surviveFilling(disk, kind)
		b.stopAll()
	}
}

func (s server) surviveFilling(disk, kind string) {
	ctx := context.Background()
	expect := func(what string, request client.Request, status int, words string) {
		var response client.Response
		took := seconds(func() { response = fault.Must(s.api.Do(ctx, request)) })
		row(what, strings.TrimSpace(fmt.Sprint(status, " ", words)), took, fmt.Sprintf(" s: %d", response.Status),
			response.Status == status && bytes.Contains(response.Body, []byte(words)))
	}
	site, _ := s.upload(westOakland())
	run, _ := s.finish(site.Links["runs"], `{}`)
	study := fault.Must(client.Fetch[client.Job](ctx, s.api, client.Post(site.Links["studies"], `{"samples": 77000}`)))
	ballast := filepath.Join(disk, "ballast")
	fill := func() {
		file := fault.Must(os.OpenFile(ballast, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600))
		_, _ = io.Copy(file, fault.Must(os.Open("/dev/zero"))) // until there is no room
		fault.Must(0, file.Close())
	}
	fill()

	expect("A full disk, "+kind+": a large upload", cambridgeParcels(), http.StatusInsufficientStorage, "is full")
	expect("… a small one", client.Post("/v1/sites", `{"sample": true}`), http.StatusInsufficientStorage, "is full")
	expect("… a layer", client.Get(run.Links["lots"]), http.StatusOK, "")
	expect("… a GeoPackage", client.Get(run.Links["geopackage"]), http.StatusInsufficientStorage, "is full")
	expect("… a study that was under way", client.Get(study.Links["self"]).With("Prefer", "wait=5"), http.StatusOK, "is full")
	// Workers that have no room to record their tasks' ends give up after 10 s, and say so.
	err := s.Terminate()
	if !strings.Contains(s.Log(), "whose tasks another process will resume") {
		fault.Must(0, err)
	}
	fill()
	fault.Must(0, s.Start())
	expect("… a layer, after a restart", client.Get(run.Links["lots"]), http.StatusOK, "")
	fault.Must(0, os.Remove(ballast))
	expect("… with room again, that study", client.Get(study.Links["self"]).With("Prefer", "wait=60"), http.StatusOK, "succeeded")
	expect("… a run", client.Post(site.Links["runs"], `{}`).Waiting(), http.StatusCreated, "succeeded")
	sites := fault.Must(client.Fetch[struct {
		Items []client.Site `json:"items"`
	}](ctx, s.api, client.Get("/v1/sites")))
	atMost("… sites left by the refused uploads", 0, float64(len(sites.Items)-1), "")
}
