package service

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// DefaultAddr is where the API listens unless told otherwise.
const DefaultAddr = "127.0.0.1:8080"

// Config is every setting. The tags make each a flag and a FRONTAGE_* variable.
type Config struct {
	Addr        string `placeholder:"HOST:PORT" help:"Where to listen (default 127.0.0.1:8080). A worker listens only if it is set."`
	DataDir     string `default:"./data" placeholder:"DIR" help:"The folder of the embedded SQLite store (default ${default})."`
	DatabaseURL string `env:"FRONTAGE_DATABASE_URL,DATABASE_URL" placeholder:"URL" help:"Use this PostGIS database instead of SQLite."`
	Workers     int    `default:"${cores}" placeholder:"N" help:"Cores for computing; 0 is API only (default ${default}, the CPU count)."`

	APIKey               []string `name:"api-key" placeholder:"KEY" help:"Keys that may read and write, with commas between."`
	ReadOnlyKey          []string `placeholder:"KEY" help:"A key that may only read. Repeatable."`
	AllowUnauthenticated bool     `help:"Listen beyond loopback with no key, so that anyone who can reach the port can read and delete."`
	CORSOrigin           []string `name:"cors-origin" placeholder:"ORIGIN" help:"A web origin whose pages may call the API. Repeatable."`
	PublicURL            string   `placeholder:"URL" help:"The address at which users reach the server, if a proxy stands between."`
	BasemapURL           string   `placeholder:"URL" help:"A MapLibre style to draw under the web page's maps."`

	MaxUploads int `default:"2" placeholder:"N" help:"Uploads worked on at once; others wait their turn (default ${default})."`
	MaxJobs    int `default:"1000" placeholder:"N" help:"Jobs queued or running before more are refused (default ${default})."`
	CacheMB    int `name:"cache-mb" default:"256" placeholder:"MB" help:"Memory for cached sites and results (default ${default})."`

	LogLevel  string `default:"info" enum:"debug,info,warn,error" help:"One of ${enum}."`
	LogFormat string `default:"auto" enum:"auto,json,text" help:"One of ${enum}; auto is text in a terminal, and JSON elsewhere."`
}

// check finds the settings that cannot work, before anything is opened or made.
func (c *Config) check() error {
	switch {
	case c.Workers < 0:
		return errors.New("--workers must be 0 or more")
	case c.MaxUploads < 1 || c.MaxJobs < 1 || c.CacheMB < 1:
		return errors.New("--max-uploads, --max-jobs and --cache-mb must each be 1 or more")
	case slices.ContainsFunc(slices.Concat(c.APIKey, c.ReadOnlyKey), func(key string) bool {
		return key == "" || key != strings.TrimSpace(key)
	}):
		return errors.New("an API key is empty, or starts or ends with a space")
	}
	for flag, address := range map[string]string{"--public-url": c.PublicURL, "--basemap-url": c.BasemapURL} {
		if _, err := webAddress(address); err != nil {
			return fmt.Errorf("%s %w", flag, err)
		}
	}
	return nil
}

// webAddress returns nil for an empty one.
func webAddress(text string) (*url.URL, error) {
	if text == "" {
		return nil, nil
	}
	address, err := url.Parse(text)
	if err != nil || address.Host == "" || address.User != nil || address.Scheme != "http" && address.Scheme != "https" {
		return nil, errors.New("must look like https://plans.example.org")
	}
	return address, nil
}

// listen opens the port. It refuses one that other machines could use with no key, unless that was asked for.
func (c *Config) listen(addr string) (net.Listener, error) {
	resolved, err := net.ResolveTCPAddr("tcp", addr)
	if err != nil {
		return nil, fmt.Errorf("--addr must look like %s: %w", DefaultAddr, err)
	}
	if !resolved.IP.IsLoopback() && len(c.APIKey)+len(c.ReadOnlyKey) == 0 && !c.AllowUnauthenticated {
		return nil, fmt.Errorf("refusing to listen on %s with no API key, as other machines could read and delete everything: "+
			"set --api-key, or pass --allow-unauthenticated if that is what you want", addr)
	}
	listener, err := net.ListenTCP("tcp", resolved)
	if err != nil {
		return nil, fmt.Errorf("%w: choose another port with --addr", err)
	}
	return listener, nil
}

// localURL is how this machine reaches a listener.
func localURL(listener net.Listener) string {
	at := listener.Addr().(*net.TCPAddr).AddrPort()
	address := at.Addr().Unmap()
	if address.IsUnspecified() {
		address = netip.AddrFrom4([4]byte{127, 0, 0, 1})
	}
	return "http://" + netip.AddrPortFrom(address, at.Port()).String()
}
