package numerics_test

import (
	"context"
	"fmt"
	"log"

	"github.com/grh/grh/numerics"
)

func ExampleParseCharacter() {
	chi, err := numerics.ParseCharacter("5.2")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(chi.Modulus(), chi.Label())
	_, err = numerics.ParseCharacter("6.5")
	fmt.Println(err)
	// Output:
	// 5 2
	// 6.5 is imprimitive, with conductor 3: use the primitive character 3.2 that induces it. The two L-functions have the same zeros inside the critical strip, but their values differ by the Euler factors at the primes that divide 6
}

func ExampleVerify() {
	proved, err := numerics.Verify(context.Background(), numerics.Request{Modulus: 5, Height: numerics.DecimalFromInt(100)})
	if err != nil || len(proved.Unresolved) > 0 {
		log.Fatal(err, proved.Unresolved)
	}
	for i, label := range numerics.Labels(5) {
		fmt.Printf("5.%d has %d zeros up to %v, all on the line\n", label, proved.Counts[i], proved.Height)
	}
	// Output:
	// 5.2 has 54 zeros up to 100, all on the line
	// 5.3 has 53 zeros up to 100, all on the line
	// 5.4 has 54 zeros up to 100, all on the line
}

func ExampleZeros() {
	zeta, err := numerics.ParseCharacter("1.1")
	if err != nil {
		log.Fatal(err)
	}
	for zero, err := range numerics.Zeros(context.Background(), zeta, numerics.DecimalFromInt(7005), numerics.DecimalFromInt(7006), 4) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(zero.Index, zero.Lower, zero.Upper)
	}
	// Output:
	// 6709 7005.062866 7005.062867
	// 6710 7005.100564 7005.100565
}
