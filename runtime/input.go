package runtime

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exit"
)

// settings reads the flags of a command, the environment and the settings file.
func (*app) settings(cmd *cobra.Command) (config.Settings, error) {
	return untilSignal(cmd.Context(), func() (config.Settings, error) { return config.Load(cmd.Flags(), os.Environ()) })
}

// targets reads the arguments of a command, and the files that they name.
func (*app) targets(cmd *cobra.Command, args []string, maxModulus uint64) (config.Targets, error) {
	return untilSignal(cmd.Context(), func() (config.Targets, error) { return config.ParseTargets(args, maxModulus) })
}

// untilSignal abandons read once ctx ends. Opening or reading a pipe can wait
// for ever, and cannot be cancelled.
func untilSignal[T any](ctx context.Context, read func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := read()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
		return *new(T), context.Cause(ctx)
	}
}

// input reads the settings and the targets of a computing command.
func (a *app) input(cmd *cobra.Command, args []string, maxModulus uint64) (config.Settings, config.Targets, error) {
	settings, err := a.settings(cmd)
	if err != nil {
		return config.Settings{}, config.Targets{}, err
	}
	targets, err := untilSignal(cmd.Context(), func() (config.Targets, error) { return settings.Targets(args, maxModulus) })
	return settings, targets, err
}

// onlyCharacter accepts a label, or a modulus that has one primitive character.
func onlyCharacter(targets config.Targets, command string) (numerics.Character, error) {
	for target := range targets.All() {
		if target.Label == 0 && numerics.CountCharacters(target.Modulus) == 1 {
			target.Label = uint64(numerics.Labels(target.Modulus)[0])
		}
		if targets.Len() == 1 && target.Label != 0 {
			return numerics.NewCharacter(target.Modulus, target.Label)
		}
		break
	}
	return numerics.Character{}, notOneCharacter(command)
}

func notOneCharacter(command string) error {
	return exit.BadInput("%s takes one character; name it by its Conrey label, such as 59.9", command)
}
