package zerolist

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/grh/grh/config"
	"github.com/grh/grh/runtime/internal/durable"
	"github.com/grh/grh/runtime/internal/output"
)

// A Command is all that decides the rows of a list.
type Command struct {
	Targets  string            `json:"targets"` // for messages; it may be cut short
	Digest   string            `json:"targets_sha256"`
	Settings map[string]string `json:"settings"` // those that are not at their defaults
	Columns  []string          `json:"columns"`

	targets config.Targets
	sharded bool
}

// incidental names the fields of [config.Settings] that may change between the
// runs that write one list. Every other field, also a future one, is part of its command.
var incidental = []string{"Workers", "Memory", "State", "NoState", "CheckpointEvery", "Quiet", "LogFormat", "Listen", "Algorithm"}

// CommandOf does not depend on how the targets and the settings were spelled, or where.
func CommandOf(targets config.Targets, settings config.Settings, columns []output.Column) (Command, error) {
	const longest = 200
	c := Command{Targets: targets.String(), Digest: digestOf(targets, 0), Settings: map[string]string{}, targets: targets, sharded: settings.Shard.Count > 1}
	if len(c.Targets) > longest {
		c.Targets = c.Targets[:longest] + "…"
	}
	for _, column := range columns {
		c.Columns = append(c.Columns, column.Name)
	}
	defaults, err := config.Load(new(pflag.FlagSet), nil)
	for field, value := range reflect.ValueOf(settings).Fields() {
		if !field.IsExported() || slices.Contains(incidental, field.Name) {
			continue
		}
		if text := spellSetting(value); text != spellSetting(reflect.ValueOf(defaults).FieldByIndex(field.Index)) {
			c.Settings[strings.ToLower(field.Name)] = text
		}
	}
	return c, err
}

func spellSetting(setting reflect.Value) string {
	switch s := setting.Interface().(type) {
	case config.Shard:
		return fmt.Sprintf("%d/%d", s.Index, s.Count)
	case config.Slice:
		return fmt.Sprintf("%d/%d", s.Index, s.Count)
	case config.Indices:
		return fmt.Sprintf("%d..%d", s.First, s.Last)
	default:
		return fmt.Sprint(s)
	}
}

// difference says how an earlier command differs from c, or is empty.
func (c Command) difference(earlier Command) string {
	var parts []string
	if c.Digest != earlier.Digest {
		parts = append(parts, "the targets "+earlier.Targets)
	}
	all := maps.Clone(c.Settings)
	maps.Copy(all, earlier.Settings)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if was, given := earlier.Settings[name]; !given {
			parts = append(parts, fmt.Sprintf("the default %s, not %s", name, c.Settings[name]))
		} else if was != c.Settings[name] {
			parts = append(parts, name+" "+was)
		}
	}
	if len(parts) == 0 && !slices.Equal(c.Columns, earlier.Columns) {
		parts = append(parts, "the columns "+strings.Join(earlier.Columns, " "))
	}
	return output.Printable(strings.Join(parts, "; "))
}

// seed ties a spool to its command and its place among the targets.
func (c Command) seed(target int) uint32 {
	settings, _ := json.Marshal(c.Settings) // only strings
	return durable.Checksum(fmt.Appendf(nil, "%s %s %d", c.Digest, settings, target))
}

// otherNames pairs each modulus that has one primitive character with that character.
var otherNames = [...]config.Target{{Modulus: 1, Label: 1}, {Modulus: 3, Label: 2}, {Modulus: 4, Label: 3}, {Modulus: 12, Label: 11}}

// digestOf hashes targets, giving the other name to each of otherNames whose bit is set.
func digestOf(targets config.Targets, renamed uint) string {
	hash := sha256.New()
	for target := range targets.All() {
		for i, name := range otherNames {
			if renamed>>i&1 == 1 && target.Modulus == name.Modulus {
				target.Label = name.Label - target.Label
			}
		}
		_, _ = fmt.Fprintln(hash, target) // a hash never fails
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// adoptNames takes the digest of an earlier command that only named the same characters
// otherwise. Shards weigh the names differently, and so may hold other targets.
func (c *Command) adoptNames(earlier Command) {
	for renamed := uint(1); renamed < 1<<len(otherNames) && c.Digest != earlier.Digest && earlier.Digest != "" && !c.sharded; renamed++ {
		if digestOf(c.targets, renamed) == earlier.Digest {
			c.Digest = earlier.Digest
		}
	}
}
