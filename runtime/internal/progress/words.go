package progress

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/grh/grh/actors"
)

// Duration writes the two largest units of d, as in "3d 4h".
func Duration(d time.Duration) string {
	s := int64(d.Round(time.Second).Seconds())
	switch {
	case d < 10*time.Second:
		return fmt.Sprintf("%.1fs", d.Seconds())
	case s < 60:
		return fmt.Sprintf("%ds", s)
	case s < 3600:
		return fmt.Sprintf("%dm %02ds", s/60, s%60)
	case s < 86400:
		return fmt.Sprintf("%dh %02dm", s/3600, s/60%60)
	}
	return fmt.Sprintf("%dd %dh", s/86400, s/3600%24)
}

// short writes a rate as in "12.5M".
func short(x float64) string {
	if x < 1000 {
		return strconv.Itoa(int(x))
	}
	value, prefix := humanize.ComputeSI(x)
	return fmt.Sprintf("%.1f%s", value, prefix)
}

func name(a actors.Activity) string {
	if a.Label != 0 {
		return fmt.Sprintf("%d.%d", a.Modulus, a.Label)
	}
	return strconv.FormatUint(a.Modulus, 10)
}

// height drops the fraction of a block's end, which is a long decimal.
func height(a actors.Activity) string {
	whole, _, _ := strings.Cut(a.Height.String(), ".")
	return whole
}
