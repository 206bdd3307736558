// Command grh proves the generalised Riemann hypothesis for Dirichlet
// L-functions up to a height. Run "grh help" for its commands.
package main

import (
	"os"

	"github.com/grh/grh/runtime"
)

func main() { os.Exit(runtime.Main()) }
