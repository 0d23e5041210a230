package instance_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/spinglass/spinglass/couplings/instance"
)

func Example() {
	file := strings.NewReader("source,target,weight\nann,bob,3\nbob,cy,-2\n")
	in, err := instance.Read(file, "friends.csv", instance.Options{As: instance.MaxCut})
	if err != nil {
		log.Fatal(err)
	}
	spins := []int8{1, -1, -1} // as a solver would return them for in.Model
	fmt.Println(in.Label(0), "alone cuts", in.Objective(spins))

	qubo, err := in.Convert(instance.QUBOMax)
	if err != nil {
		log.Fatal(err)
	}
	if err := instance.Write(os.Stdout, qubo, instance.QBSolv); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ann alone cuts 3
	// c convention: qubo-max
	// p qubo 0 3 3 2
	// 0 0 3
	// 1 1 1
	// 2 2 -2
	// 0 1 -6
	// 1 2 4
}
