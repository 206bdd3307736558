package runtime

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestRecipesPrintWhatTheyPromise(t *testing.T) {
	page, err := os.ReadFile("../docs/recipes.md")
	if err != nil {
		t.Fatal(err)
	}
	recipes := regexp.MustCompile("(?m)\\| `(grh .*)` \\| (\\S+) \\|$").FindAllStringSubmatch(string(page), -1)
	if rows := strings.Count(string(page), "| `grh "); len(recipes) != rows || rows == 0 {
		t.Fatalf("%d of %d rows are recipes", len(recipes), rows)
	}
	for _, recipe := range recipes {
		t.Run(recipe[1], func(t *testing.T) {
			t.Parallel()
			if printed := mustRunScript(t, t.TempDir(), recipe[1]); !strings.Contains(printed, " "+recipe[2]) {
				t.Errorf("it does not print %s:\n%s", recipe[2], printed)
			}
		})
	}
}

func TestRecipesFromSeveralValues(t *testing.T) {
	page, err := os.ReadFile("../docs/recipes.md")
	recipes := regexp.MustCompile(`(?m)^    \$ (.*)\n    (.*\n)`).FindAllStringSubmatch(string(page), -1)
	if err != nil || len(recipes) != strings.Count(string(page), "\n    $ ") || len(recipes) == 0 {
		t.Fatalf("%d recipes were found (%v)", len(recipes), err)
	}
	for _, recipe := range recipes {
		if printed := mustRunScript(t, t.TempDir(), recipe[1]); printed != recipe[2] {
			t.Errorf("%s\nprints %s, not %s", recipe[1], printed, recipe[2])
		}
	}
}
