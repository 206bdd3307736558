package progress

import (
	"log/slog"
	"math"
	"time"
)

// Log writes a report as one line.
func Log(log *slog.Logger, message string, r Report) {
	attrs := []any{"done", r.Finished(), "total", r.Total}
	if r.Known > 0 {
		attrs = append(attrs, "stored", r.Known)
	}
	if r.Failed > 0 {
		attrs = append(attrs, "failed", r.Failed)
	}
	if len(r.Active) > 0 {
		oldest := r.Active[0]
		attrs = append(attrs, "target", name(oldest))
		if r.inBlocks() {
			attrs = append(attrs, "height", height(oldest), "goal", oldest.Goal.String())
		}
	}
	attrs = append(attrs,
		r.Unit, r.Count(),
		r.Unit+"_per_second", int64(math.Round(r.Rate)),
		"elapsed", r.Elapsed.Round(10*time.Millisecond).String())
	if r.Left >= 0 && r.Finished() < r.Total {
		attrs = append(attrs, "left", r.Left.Round(time.Second).String())
	}
	log.Info(message, append(attrs, "percent", math.Floor(1000*r.Fraction)/10)...)
}

// NextLine returns how long after a line at that time the next is due: often
// at first, so that a new run shows life, and then once a minute.
func NextLine(elapsed time.Duration) time.Duration {
	return min(max(elapsed/2, 2*time.Second), time.Minute)
}
