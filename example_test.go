package ottesar_test

import (
	"context"
	"fmt"
	"log"
	"sync"

	"github.com/ottesar/ottesar"
)

func Example() {
	ctx := context.Background()
	analysis, err := ottesar.Load("examples/hessian/hessian.gen")
	if err != nil {
		log.Fatal(err)
	}
	evaluator, err := analysis.Evaluator(ctx, ottesar.Options{})
	if err != nil {
		log.Fatal(err)
	}
	// Load once, then ask from many goroutines.
	inputs := []string{"hOnd", "dOg", "bErg", "hEls", "flek"}
	plurals := make([][]string, len(inputs))
	var asking sync.WaitGroup
	for i, input := range inputs {
		asking.Go(func() {
			result, err := evaluator.Evaluate(ctx, input)
			if err != nil {
				log.Fatal(err)
			}
			plurals[i] = result.Surfaces()
		})
	}
	asking.Wait()
	fmt.Println(plurals)
	// Output: [[hOn] [dO] [bEr] [hEls] [flek]]
}

func ExampleOptions_contenders() {
	ctx := context.Background()
	analysis, err := ottesar.Load("examples/cv")
	if err != nil {
		log.Fatal(err)
	}
	evaluator, err := analysis.Evaluator(ctx, ottesar.Options{Goal: ottesar.Contenders})
	if err != nil {
		log.Fatal(err)
	}
	result, err := evaluator.Evaluate(ctx, "cvc")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Constraints)
	for _, row := range result.Rows {
		fmt.Println(row.Violations, row.Candidates[0].Display())
	}
	// Output:
	// [ONS NOCODA FILL-NUC PARSE FILL-ONS]
	// [0 0 0 1 0] cv<c>
	// [0 0 1 0 0] cv.c□
	// [0 1 0 0 0] cvc
}

func ExampleEvaluator_Compare() {
	ctx := context.Background()
	analysis, err := ottesar.Load("examples/balanced")
	if err != nil {
		log.Fatal(err)
	}
	evaluator, err := analysis.Evaluator(ctx, ottesar.Options{Epenthesis: ottesar.AtMost(2)})
	if err != nil {
		log.Fatal(err)
	}
	comparison, err := evaluator.Compare(ctx, "vc")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(comparison.Agree, comparison.Chart.Surfaces(), comparison.Enum.Listed)
	// Output: true [□vc] 52
}
