package progress

import (
	"bytes"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/grh/grh/actors"
	"github.com/grh/grh/numerics"
)

func TestMeterFollowsAChangeOfSpeed(t *testing.T) {
	var status actors.Status
	start := time.Unix(0, 0)
	m := Meter{Status: func() actors.Status { return status }, Unread: func(int) float64 { return 1000 }, Start: start}
	if r := m.Report(start.Add(time.Second)); r.Left >= 0 {
		t.Errorf("%v left before any work", r.Left)
	}
	var r Report
	for second := 1; second <= 1000; second++ {
		speed := 1 + 3*(second/600)
		status.WorkDone += float64(speed)
		status.WorkRead = status.WorkDone + 200
		status.Zeros += int64(100 * speed)
		r = m.Report(start.Add(time.Duration(second) * time.Second))
	}
	if r.Rate != 400 || r.Left != 300*time.Second || r.Fraction != 2203.0/3403 {
		t.Errorf("%+v", r)
	}
}

var example = Report{
	Status: actors.Status{Known: 10, Done: 2, Zeros: 99, Active: []actors.Activity{
		{Modulus: 399989, Height: numerics.DecimalFromInt(120), Goal: numerics.DecimalFromInt(294), Fraction: 0.4},
	}},
	Unit: "zeros", Total: 399998, Elapsed: time.Minute, Rate: 12.5e6, Fraction: 0.25, Left: 50 * time.Hour,
}

func TestLinesFitEveryWidth(t *testing.T) {
	for width := range 200 {
		run, target := runLine(example, width), strings.TrimSuffix(targetLine(example, 0, width), "\n")
		if len(run) > width || len(target) > width || strings.Contains(run+target, "\x1b") {
			t.Fatalf("at width %d:\n%s\n%s", width, run, target)
		}
		whole := strings.HasSuffix(run, "]  25%  12/399998 done  2d 2h left  12.5M zeros/s") && strings.HasSuffix(target, "]  40%  height 120 of 294")
		if width >= 79 && !whole {
			t.Fatalf("at width %d:\n%s\n%s", width, run, target)
		}
	}
}

// A frame that moves the cursor up by fewer lines than it has leaves old bars on the screen.
func TestBarsFitTheHeightAndTheCursorReturnsToTheFirst(t *testing.T) {
	r := example
	r.Active = []actors.Activity{{Modulus: 3}, {Modulus: 4}}
	const one, two = ` +3 .*\n +all .*\n\x1b\[2A`, ` +3 .*\n +4 .*\n +all .*\n\x1b\[3A`
	for rows, frame := range map[int]string{0: two, 2: ` +all .*\n\x1b\[1A`, 3: one, 4: two, 5: two, 6: two} {
		t.Run(fmt.Sprint(rows, " rows"), func(t *testing.T) {
			t.Parallel()
			terminal, err := os.Create(filepath.Join(t.TempDir(), "terminal"))
			if err != nil {
				t.Fatal(err)
			}
			defer terminal.Close()
			bars := NewBars(&Console{terminal: terminal, measure: func() (int, int, error) { return 0, rows, nil }}, r)
			defer bars.Close()
			var drawn []byte
			for deadline := time.Now().Add(time.Minute); !bytes.HasSuffix(drawn, []byte("A")) && time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
				drawn, _ = os.ReadFile(terminal.Name())
			}
			if !regexp.MustCompile(`\A\r\x1b\[J` + frame).Match(drawn) {
				t.Errorf("drew %q", drawn)
			}
		})
	}
}

func TestLogLine(t *testing.T) {
	var line bytes.Buffer
	Log(slog.New(slog.NewTextHandler(&line, nil)), "progress", example)
	const want = "msg=progress done=12 total=399998 stored=10 target=399989 height=120 goal=294 zeros=99 zeros_per_second=12500000 elapsed=1m0s left=50h0m0s percent=25\n"
	if !strings.HasSuffix(line.String(), want) {
		t.Errorf("got %s", &line)
	}
}
