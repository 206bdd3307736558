package runtime

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
)

// shellCommand is grhCommand for a script.
func shellCommand(t *testing.T, dir, script string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir, cmd.Env = dir, grhCommand(t, dir).Env
	return cmd
}

func mustRunScript(t *testing.T, dir, script string) string {
	t.Helper()
	out, err := shellCommand(t, dir, script).CombinedOutput()
	if err != nil {
		t.Fatalf("%s\n%v\n%s", script, err, out[max(0, len(out)-2000):])
	}
	return string(out)
}

func TestHelpExamplesWork(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		t.Run(cmd.CommandPath(), func(t *testing.T) {
			t.Parallel()
			if !strings.Contains(cmd.Example, cmd.CommandPath()) {
				t.Fatal("it has no example of its own")
			}
			mustRunScript(t, t.TempDir(), cmd.Example)
		})
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(new(app).rootCommand())
}

// TestReadmeCommandsWork runs the sh blocks in order. A text block right after
// one shows lines of its output, with ... for what is left out.
func TestReadmeCommandsWork(t *testing.T) {
	t.Parallel()
	readme, err := os.ReadFile("../README.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?").FindAllStringSubmatch(string(readme), -1)
	if len(blocks) == 0 {
		t.Fatal("the README has no commands")
	}
	dir := t.TempDir()
	for _, block := range blocks {
		var printed string
		for line := range strings.Lines(block[1]) {
			switch line = strings.Replace(line, "go run . ", "grh ", 1); {
			case strings.HasPrefix(line, "go test ./..."): // this test is part of it
			case strings.HasPrefix(line, "CGO_ENABLED=0 go install ."), strings.HasPrefix(line, "export PATH="): // TestMain has put grh on PATH
			case strings.Contains(line, "Ctrl-C"):
				interruptOnceSaved(t, dir, line)
			default:
				printed += mustRunScript(t, dir, line)
			}
		}
		for line := range strings.Lines(block[2]) {
			pattern := strings.ReplaceAll(regexp.QuoteMeta(singleSpaced(line)), `\.\.\.`, `\S*`)
			if !regexp.MustCompile(pattern).MatchString(singleSpaced(printed)) {
				t.Errorf("the README shows %q, which %q does not print", line, block[1])
			}
		}
	}
}

func TestReadmeTableWorks(t *testing.T) {
	t.Parallel()
	readme, err := os.ReadFile("../README.md")
	must(t, err)
	commands := regexp.MustCompile("\\| `(grh .*)` \\|\n").FindAllStringSubmatch(string(readme), -1)
	if len(commands) == 0 {
		t.Fatal("the README has no table of commands")
	}
	for _, command := range commands {
		if printed := mustRunScript(t, t.TempDir(), command[1]+" --quiet --format csv"); strings.Count(printed, "\n") < 2 {
			t.Errorf("%s printed no row: %q", command[1], printed)
		}
	}
}

// The last digits of a bound depend on the CPU, so the first line of each
// output is compared but for its numbers.
func TestExamplesOfTheCommandsPageWork(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile(`    \$ (grh .*)\n    (.*)\n`).FindAllStringSubmatch(string(page), -1)
	if len(examples) == 0 {
		t.Fatal("the page has no examples")
	}
	shape := func(line string) string { return regexp.MustCompile(`\d+`).ReplaceAllString(singleSpaced(line), "0") }
	for _, example := range examples {
		if printed := mustRunScript(t, t.TempDir(), example[1]); !strings.Contains(shape(printed), shape(example[2])) {
			t.Errorf("%s printed\n%s\nand the page shows\n%s", example[1], printed, example[2])
		}
	}
}

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }

// interruptOnceSaved presses Ctrl-C as soon as a run has added to the state.
func interruptOnceSaved(t *testing.T, dir, line string) {
	t.Helper()
	before := mustGrh(t, dir, "export")
	cmd := shellCommand(t, dir, "exec "+line)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); mustGrh(t, dir, "export") == before && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	// On many cores the run may have finished first.
	if code, err := exitCode(cmd.Wait()); err != nil || code != 130 && code != 0 {
		t.Fatalf("%s: exit code %d, %v", line, code, err)
	}
}

func TestLinksOfTheManualLeadSomewhere(t *testing.T) {
	pages, err := filepath.Glob("../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	// A name with an extension, so that a formula such as f[k](t) is no link.
	link := regexp.MustCompile(`\]\(([\w./-]+\.[a-z]+)(?:#[\w-]*)?\)`)
	for _, page := range append(pages, "../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range link.FindAllStringSubmatch(string(text), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
