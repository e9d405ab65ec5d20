package engine_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r2"

	"strut/engine"
	"strut/sketch"
)

func ExampleCheck() {
	d := sketch.New(sketch.Millimetre).Edit()
	line := d.AddLine(sketch.Origin, d.AddPoint(r2.Vec{X: 28, Y: 3}))
	d.Constrain(sketch.Constraint{ID: "span", Kind: sketch.Length, On: []sketch.Ref{line}, Value: sketch.Number(30)})
	d.Constrain(sketch.Constraint{ID: "reach", Kind: sketch.Length, On: []sketch.Ref{line}, Value: sketch.Number(35)})
	s, err := d.Done()
	if err != nil {
		log.Fatal(err)
	}
	report, err := engine.Check(context.Background(), s)
	if err != nil {
		log.Fatal(err)
	}
	details, err := report.Explain(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Status)
	fmt.Println(details.Problems[0].Sentence)
	fmt.Println(details.Problems[0].Repairs[0].Label)
	fmt.Println(details.Motions[0].Description)
	// Output:
	// conflict
	// These 2 lengths disagree by 5 mm: the other makes reach 30 mm, not 35 mm
	// Set reach to 30 mm
	// whole sketch turns about origin
}
