package numerics_test

import (
	"context"
	"fmt"
	"log"

	"github.com/grh/grh/numerics"
)

func ExampleEvaluate() {
	chi, err := numerics.ParseCharacter("4.3")
	if err != nil {
		log.Fatal(err)
	}
	value, err := numerics.Evaluate(context.Background(), chi, numerics.DecimalFromInt(10), 20)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("Re", value.Re)
	fmt.Println("Im", value.Im)
	fmt.Println("Z ", value.Z)
	// Output:
	// Re {0.0277689526169027704720 0.0277689526169027704721}
	// Im {-0.4430606755937407674363 -0.4430606755937407674362}
	// Z  {-0.4439300361397297782168 -0.4439300361397297782167}
}
