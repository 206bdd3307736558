package runtime

import (
	"context"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/chart"
	"github.com/grh/grh/runtime/internal/spectrum"
)

func (a *app) plotSpacingsCommand() *cobra.Command {
	return a.picture(&cobra.Command{
		Use:   "spacings TARGET... --height T",
		Short: "Draw the gaps between neighbouring zeros against the GUE law",
		Long: `Draw a histogram of the gaps between consecutive zeros of each character. Each
gap is measured in units of the mean gap at its modulus and height.

` + targetHelp,
		Example: `  grh plot spacings 101 --height 100
  grh plot spacings 1 --from 1e6 --height 1001000 --output zeta.png`,
	}, a.drawSpacings, "height", "from")
}

func (a *app) drawSpacings(ctx context.Context, settings config.Settings, targets config.Targets) (chart.Figure, error) {
	if !settings.Given("height") {
		return chart.Figure{}, badInput("plot spacings needs --height, such as --height 200")
	}
	var mu sync.Mutex // targets are computed side by side
	var gaps spectrum.Histogram
	w := work{Orders: ordersOf(targets, settings.Shard, taskOrder(settings, numerics.TaskZeros))}
	w.Begin = func(order *messages.Order) {
		scale, last := spectrum.ScaleOf(order.Request.Modulus), map[uint64]float64{}
		order.Lists = eachZero(func(label uint64, t float64) {
			here := scale.Unfold(label, t)
			if previous, ok := last[label]; ok {
				mu.Lock()
				defer mu.Unlock()
				gaps.Add(here - previous)
			}
			last[label] = here
		})
	}
	if err := a.compute(ctx, settings, w, complete); err != nil {
		return chart.Figure{}, err
	}
	if gaps.Total() == 0 {
		return chart.Figure{}, badInput("no character has two zeros in this range, so there is no gap to draw; raise --height or name other targets")
	}
	return chart.Spacings(fmt.Sprintf("Gaps between the zeros of %s, %s", subject(targets), stretch(settings)), &gaps), nil
}

func (a *app) plotLowestCommand() *cobra.Command {
	return a.picture(&cobra.Command{
		Use:   "lowest TARGET...",
		Short: "Draw the distribution of the lowest zero of each character",
		Long: `Draw a histogram of the lowest positive ordinate of each character, in units of
the mean gap, against the law that Katz and Sarnak predict for a unitary family.

` + targetHelp,
		Example: `  grh plot lowest 1009
  grh plot lowest 100..150 --output lowest.png`,
	}, a.drawLowest)
}

func (a *app) drawLowest(ctx context.Context, settings config.Settings, targets config.Targets) (chart.Figure, error) {
	var lowest spectrum.Histogram
	w := work{Orders: ordersOf(targets, settings.Shard, func(target config.Target) messages.Order {
		order := taskOrder(settings, numerics.TaskSums)(target)
		order.Request.Height = heightBeyondHistogram(target.Modulus)
		return order
	})}
	err := a.compute(ctx, settings, w, func(result messages.Result) error {
		if err := complete(result); err != nil {
			return err
		}
		scale := spectrum.ScaleOf(result.Order.Request.Modulus)
		for _, sums := range result.Sums {
			if sums.Zeros == 0 {
				lowest.Add(spectrum.Reach)
				continue
			}
			t, err := midpoint(sums.Lowest)
			if err != nil {
				return err
			}
			lowest.Add(scale.Unfold(sums.Label, t))
		}
		return nil
	})
	if err != nil {
		return chart.Figure{}, err
	}
	if lowest.Total() == 0 {
		return chart.Figure{}, badInput("these moduli have no primitive character, so there is nothing to draw")
	}
	return chart.Lowest("The lowest zero of "+subject(targets), &lowest), nil
}

// heightBeyondHistogram is high enough that a zero above it is off the picture.
// Even characters are the later to get there.
func heightBeyondHistogram(modulus uint64) numerics.Decimal {
	t := int64(1)
	for spectrum.Expected(modulus, 0, float64(t)) < spectrum.Reach {
		t++
	}
	return numerics.DecimalFromInt(t)
}
