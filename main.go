// Command grh proves the generalised Riemann hypothesis for Dirichlet
// L-functions up to a height. Run "grh help" for its commands.
package main

import (
	"os"

	cmap "github.com/orcaman/concurrent-map"

	"github.com/grh/grh/runtime"
)

func main() {
	// protoactor's registry is 1,024 such maps, so more shards only delay the start.
	// It is set here since it would hide the entries of any map that exists already.
	cmap.SHARD_COUNT = 1
	os.Exit(runtime.Main())
}
