// Package metrics declares everything that a process tells Prometheus.
package metrics

import (
	"context"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Metrics has its own registry, so that several services can live in one process.
type Metrics struct {
	registry *prometheus.Registry

	Requests       *prometheus.CounterVec   // method, route, status
	RequestSeconds *prometheus.HistogramVec // method, route
	Jobs           *prometheus.CounterVec   // kind, outcome
	StageSeconds   *prometheus.HistogramVec // stage
	ExpiredLeases  prometheus.Counter
}

// New returns the metrics, all at zero.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with := promauto.With(registry)
	seconds := []float64{.001, .005, .025, .1, .25, 1, 5, 25, 120}
	return &Metrics{
		registry: registry,
		Requests: with.NewCounterVec(prometheus.CounterOpts{
			Name: "frontage_http_requests_total", Help: "Requests answered.",
		}, []string{"method", "route", "status"}),
		RequestSeconds: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "frontage_http_request_duration_seconds", Help: "Time to answer a request, waiting included.", Buckets: seconds,
		}, []string{"method", "route"}),
		Jobs: with.NewCounterVec(prometheus.CounterOpts{
			Name: "frontage_jobs_total", Help: "Jobs that this process ended.",
		}, []string{"kind", "outcome"}),
		StageSeconds: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "frontage_stage_duration_seconds", Help: "Time spent in one stage of the work.", Buckets: seconds,
		}, []string{"stage"}),
		ExpiredLeases: with.NewCounter(prometheus.CounterOpts{
			Name: "frontage_expired_leases_total", Help: "Tasks that this process took back from a worker that went silent.",
		}),
	}
}

// Stage starts timing a stage, and returns the function that ends it.
func (m *Metrics) Stage(name string) (end func()) {
	timer := prometheus.NewTimer(m.StageSeconds.WithLabelValues(name))
	return func() { timer.ObserveDuration() }
}

// WatchCache reports the size of the memory cache.
func (m *Metrics) WatchCache(bytes func() int64) {
	promauto.With(m.registry).NewGaugeFunc(prometheus.GaugeOpts{
		Name: "frontage_cache_bytes", Help: "Estimated size of what is cached in memory.",
	}, func() float64 { return float64(bytes()) })
}

// WatchQueues reports the depth of each queue, asking for it at every scrape.
func (m *Metrics) WatchQueues(queues []string, depths func(context.Context) (map[string]int, error)) {
	depth := prometheus.NewDesc("frontage_queue_depth", "Tasks that wait for a worker, across all processes.", []string{"queue"}, nil)
	up := prometheus.NewDesc("frontage_store_up", "Whether the database answered this scrape.", nil, nil)
	m.registry.MustRegister(prometheus.CollectorFunc(func(out chan<- prometheus.Metric) {
		ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
		defer cancel()
		found, err := depths(ctx)
		if err != nil {
			out <- prometheus.MustNewConstMetric(up, prometheus.GaugeValue, 0)
			return
		}
		out <- prometheus.MustNewConstMetric(up, prometheus.GaugeValue, 1)
		for _, queue := range queues {
			out <- prometheus.MustNewConstMetric(depth, prometheus.GaugeValue, float64(found[queue]), queue)
		}
	}))
}

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{DisableCompression: true})
}
