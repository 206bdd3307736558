package runtime

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestMergeReadsFilesHoweverTheyWereSaved(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mustGrh(t, dir, "verify", "3..7", "101", "--height", "30")
	export := mustGrh(t, dir, "export")
	windows := "\ufeff" + strings.ReplaceAll(export, "\n", "\r\n")
	wide := func(order binary.ByteOrder) string {
		encoded, err := binary.Append(nil, order, utf16.Encode([]rune(windows)))
		must(t, err)
		return string(encoded)
	}
	for name, content := range map[string]string{
		"windows":  windows,
		"utf-16le": wide(binary.LittleEndian),
		"utf-16be": wide(binary.BigEndian),
		"spaced":   strings.NewReplacer("\n", " \n\n\t", `":`, `": `).Replace(strings.TrimSpace(export)),
	} {
		must(t, os.WriteFile(filepath.Join(dir, name+".jsonl"), []byte(content), 0o600))
		mustGrh(t, dir, "merge", name+".jsonl", "--state", name)
		if got := mustGrh(t, dir, "export", "--state", name); got != export {
			t.Errorf("%s gave\n%s", name, got)
		}
	}
}
