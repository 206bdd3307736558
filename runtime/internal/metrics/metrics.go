// Package metrics serves the progress of a run to Prometheus.
package metrics

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/grh/grh/runtime/internal/progress"
)

// A Server answers GET /metrics and nothing else.
type Server struct {
	Address net.Addr
	server  *http.Server
	done    chan struct{}
}

// Listen serves what report returns at the time of each request.
func Listen(ctx context.Context, address string, report func() progress.Report, log *slog.Logger) (*Server, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		prometheus.CollectorFunc(func(metrics chan<- prometheus.Metric) { collect(report(), metrics) }),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		collectors.NewGoCollector())
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))

	const patience = 10 * time.Second
	s := &Server{Address: listener.Addr(), done: make(chan struct{}), server: &http.Server{
		Handler:     mux,
		ReadTimeout: patience, WriteTimeout: patience, MaxHeaderBytes: 16 << 10,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}}
	go func() {
		defer close(s.done)
		if err := s.server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			log.Warn("metrics are no longer served", "error", err)
		}
	}()
	return s, nil
}

// Close stops serving at once.
func (s *Server) Close() {
	_ = s.server.Close() // only the listener can fail, and it is not used again
	<-s.done
}

func collect(r progress.Report, metrics chan<- prometheus.Metric) {
	const gauge, counter = prometheus.GaugeValue, prometheus.CounterValue
	add := func(kind prometheus.ValueType, name, help string, value float64) {
		metrics <- prometheus.MustNewConstMetric(prometheus.NewDesc("grh_"+name, help, nil, nil), kind, value)
	}
	left, modulus, height := math.NaN(), math.NaN(), math.NaN()
	if r.Left >= 0 {
		left = r.Left.Seconds()
	}
	if len(r.Active) > 0 {
		modulus, height = float64(r.Active[0].Modulus), r.Active[0].Height.Float64()
	}
	add(gauge, "targets", "Moduli and labels in this run.", float64(r.Total))
	add(counter, "targets_computed_total", "Targets computed to their end.", float64(r.Done))
	add(counter, "targets_stored_total", "Targets that the state already held.", float64(r.Known))
	add(counter, "targets_failed_total", "Targets given up after repeated failures.", float64(r.Failed))
	add(counter, "characters_total", "Characters of the targets computed.", float64(r.Characters))
	add(counter, "zeros_total", "Zeros found.", float64(r.Zeros))
	add(counter, "repairs_total", "Conjugate pairs that were evaluated again to find a missing zero.", float64(r.Repairs))
	add(counter, "retries_total", "Steps that failed and were tried again.", float64(r.Retries))
	add(counter, "checkpoints_total", "Commits to the state.", float64(r.Commits))
	add(gauge, "busy_workers", "Workers that are computing.", float64(r.Busy))
	add(gauge, "granted_memory_bytes", "Memory granted to the targets in progress.", float64(r.Memory))
	add(gauge, "modulus", "Modulus of the oldest target in progress.", modulus)
	add(gauge, "height", "Height that the oldest target in progress has reached.", height)
	add(gauge, "progress_ratio", "Estimated part of this run's work that is done.", r.Fraction)
	add(gauge, "remaining_seconds", "Estimated time left.", left)
}
