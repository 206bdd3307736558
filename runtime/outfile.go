package runtime

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/grh/grh/config"
)

// checkOutput refuses, before any work is done, a path that cannot be a file.
func checkOutput(path string) error {
	if info, err := os.Stat(path); path == "" || err == nil && info.IsDir() {
		return badInput("--output needs the name of a file, and %q is not one", path)
	}
	info, err := os.Stat(filepath.Dir(path))
	if errors.Is(err, os.ErrNotExist) || err == nil && !info.IsDir() {
		return badInput("--output: there is no directory %q; create it first", filepath.Dir(path))
	}
	return err
}

// writeOutput saves a finished picture or page, and says so.
func (a *app) writeOutput(settings config.Settings, path string, content []byte) error {
	if err := os.WriteFile(path, content, 0o666); err != nil {
		return fmt.Errorf("saving the output: %w", err)
	}
	a.logger(settings).Info("wrote", "file", path)
	return nil
}
