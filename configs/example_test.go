package configs_test

import (
	"fmt"
	"log"

	"github.com/spinglass/spinglass/configs"
)

func ExampleLookup() {
	sweep, err := configs.Lookup("Planar")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sweep.Name+":", sweep.Summary)
	// Output: planar: Random planar triangulations, ±J and Gaussian: approximators against exact values
}
