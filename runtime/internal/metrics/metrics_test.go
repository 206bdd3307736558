package metrics

import (
	"io"
	"log/slog"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/grh/grh/actors"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/progress"
)

// ask makes one request of a server for the report.
func ask(t *testing.T, report progress.Report, method, path string) (status int, page string) {
	t.Helper()
	server, err := Listen(t.Context(), "127.0.0.1:0", func() progress.Report { return report }, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer server.Close()
	request, err := http.NewRequestWithContext(t.Context(), method, "http://"+server.Address.String()+path, nil)
	if err != nil {
		t.Fatal(err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, string(body)
}

func TestEachMetricShowsItsOwnNumber(t *testing.T) {
	_, page := ask(t, progress.Report{
		Status: actors.Status{
			Done: 1, Known: 2, Failed: 3, Characters: 4, Zeros: 5, Repairs: 6, Retries: 7, Commits: 8, Busy: 9, Memory: 10,
			Active: []actors.Activity{{Modulus: 11, Height: numerics.DecimalFromInt(12)}, {Modulus: 99}},
		},
		Total: 13, Left: 14 * time.Second, Fraction: 0.5,
	}, http.MethodGet, "/metrics")
	for _, want := range []string{
		"targets_computed_total 1", "targets_stored_total 2", "targets_failed_total 3", "characters_total 4", "zeros_total 5",
		"repairs_total 6", "retries_total 7", "checkpoints_total 8", "busy_workers 9", "granted_memory_bytes 10",
		"modulus 11", "height 12", "targets 13", "remaining_seconds 14", "progress_ratio 0.5",
	} {
		if !strings.Contains(page, "\ngrh_"+want+"\n") {
			t.Errorf("no line grh_%s", want)
		}
	}
}

func TestWhatIsUnknownIsNaN(t *testing.T) {
	_, page := ask(t, progress.Report{Left: -time.Second}, http.MethodGet, "/metrics")
	if !strings.Contains(page, "\ngrh_remaining_seconds NaN\n") || !strings.Contains(page, "\ngrh_height NaN\n") {
		t.Error(page)
	}
}

func TestNothingElseIsServed(t *testing.T) {
	if status, _ := ask(t, progress.Report{}, http.MethodPost, "/metrics"); status != http.StatusMethodNotAllowed {
		t.Errorf("POST gave %d", status)
	}
	if status, _ := ask(t, progress.Report{}, http.MethodGet, "/debug/pprof/"); status != http.StatusNotFound {
		t.Errorf("another path gave %d", status)
	}
}

func TestManualListsEveryMetric(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	_, page := ask(t, progress.Report{}, http.MethodGet, "/metrics")
	names := regexp.MustCompile(`(?m)^grh_\w+`).FindAllString(page, -1)
	if listed := strings.Count(string(manual), "`grh_"); listed != len(names) {
		t.Errorf("the manual lists %d metrics of %d", listed, len(names))
	}
	for _, name := range names {
		if !strings.Contains(string(manual), "`"+name+"`") {
			t.Errorf("the manual lacks %s", name)
		}
	}
}
