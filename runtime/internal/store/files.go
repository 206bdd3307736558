package store

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// readJSON reports whether a small file could be decoded into value.
func readJSON[T process | Run](path string, value *T) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // only read
	return json.NewDecoder(io.LimitReader(file, maxRunBytes)).Decode(value) == nil
}

// fileSizes maps the files of dir that end in suffix to their sizes. Those that
// cannot be examined are left for whoever opens them to report.
func fileSizes(dir, suffix string) map[string]int64 {
	sizes := make(map[string]int64)
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		if !strings.HasSuffix(file.Name(), suffix) {
			continue
		}
		if info, err := file.Info(); err == nil {
			sizes[filepath.Join(dir, file.Name())] = info.Size()
		}
	}
	return sizes
}

func sizeOfFiles(dir, suffix string) (total int64) {
	for _, size := range fileSizes(dir, suffix) {
		total += size
	}
	return total
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
