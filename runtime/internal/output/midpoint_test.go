package output

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/grh/grh/runtime/internal/exit"
)

func TestMidpointsOfChosenIntervals(t *testing.T) {
	for _, c := range []struct {
		lower, upper string
		digits       int
		want         string
	}{
		{"14.1347251416", "14.1347251419", 8, "14.13472514"},
		{"9.9990", "9.9999", 2, "10.00"},
		{"9.9990", "10.0010", 2, "10.00"},
		{"-0.0012", "-0.0011", 2, "0.00"},
		{"-0.0012", "0.0011", 2, "0.00"},
		{"-1.2380", "-1.2360", 2, "-1.24"},
		{"1", "1.0", 3, "1.000"},
		{"1.00", "1.02", 2, "1.01"},
		{"1.001", "1.021", 2, ""},
		{"0.999", "1.019", 2, ""},
		{"14.13", "21.03", 0, ""},
		{"0.000001321757", "0.000001321760", NoDigits, "0.00000132176"},
		{"3051.1234", "3051.1237", 0, "3051.124"},
		{"123401.5", "123460", NoDigits, "1234e2"},
	} {
		if got, ok := appendMidpoint(nil, c.lower, c.upper, c.digits); string(got) != c.want || ok != (c.want != "") {
			t.Errorf("[%s, %s] to %d digits: %q, %v; want %q", c.lower, c.upper, c.digits, got, ok, c.want)
		}
	}
}

func TestAMidpointIsWithinItsLastPlaceOfTheWholeInterval(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rat := func(text string) *big.Rat { x, _ := new(big.Rat).SetString(text); return x }
	for range 20000 {
		spelled := []byte("-0")[random.IntN(2):]
		for range random.IntN(24) {
			spelled = append(spelled, "0099995417"[random.IntN(10)])
		}
		places := random.IntN(20)
		digits := max(places-random.IntN(5), 0)
		n, _ := new(big.Int).SetString(string(spelled), 10)
		lo := new(big.Rat).SetFrac(n, powerOfTen(places))
		width := new(big.Rat).SetFrac(big.NewInt(random.Int64N(3*powerOfTen(places-digits).Int64())), powerOfTen(places))
		hi := new(big.Rat).Add(lo, width)
		lower, upper := lo.FloatString(places), hi.FloatString(places)

		got, ok := appendMidpoint(nil, lower, upper, digits)
		if slow, _ := midpoint(lower, upper, digits); slow != string(got) {
			t.Fatalf("[%s, %s] to %d digits: %q by the tails, but %q", lower, upper, digits, got, slow)
		}
		unit := new(big.Rat).SetFrac(big.NewInt(1), powerOfTen(max(digits, placesOf(string(got)))))
		if !ok {
			if width.Cmp(unit) <= 0 {
				t.Fatalf("[%s, %s] has no midpoint to %d digits", lower, upper, digits)
			}
			continue
		}
		for _, end := range []*big.Rat{lo, hi} {
			if end.Abs(end.Sub(end, rat(string(got)))).Cmp(unit) > 0 {
				t.Fatalf("[%s, %s] to %d digits: %s", lower, upper, digits, got)
			}
		}
	}
}

var boundedColumns = []Column{{Name: "label"}, {Name: "lower", Kind: Decimal}, {Name: "upper", Kind: Decimal}, {Name: "at_lower", Kind: Decimal}, {Name: "at_upper", Kind: Decimal}}

func TestAnIntervalThatIsTooWideIsLeftEmptyAndUnresolved(t *testing.T) {
	var out bytes.Buffer
	p := NewPrinter(t.Context(), &out, CSV, Midpoints(boundedColumns, 2)...)
	err := p.Close(p.Print(func(w *Writer) error {
		return errors.Join(
			w.Text("3.2").Text("1.2341").Text("1.2343").Text("").Text("").End(),
			w.Text("4.3").Text("-1.2343").Text("-1.2341").Text("6.02").Text("10.25").End())
	}), "")
	if want := "label,ordinate,at\n3.2,1.23,\n4.3,-1.23,\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
	if code, message := exit.Outcome(t.Context(), err); code != 3 || !strings.Contains(message, "at is left empty where its interval, such as [6.02, 10.25]") {
		t.Errorf("exit code %d: %s", code, message)
	}
}

func BenchmarkRowOfMidpoints(b *testing.B) {
	w := New(io.Discard, CSV, Midpoints(boundedColumns[:3], 8)...)
	for b.Loop() {
		if err := w.Text("10007.5003").Text("114.1347251416").Text("114.1347251419").End(); err != nil {
			b.Fatal(err)
		}
	}
}
