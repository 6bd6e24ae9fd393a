package sedcompat_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/ottesar/ottesar/sedcompat"
)

func ExampleScript_Run() {
	script, err := sedcompat.Compile("devoice", `s/d$/t/;s/g$/k/`, sedcompat.Options{})
	if err != nil {
		log.Fatal(err)
	}
	words := sedcompat.FromReader("words", strings.NewReader("hund\nberg\n"))
	if _, err := script.Run(context.Background(), []sedcompat.Input{words}, os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// hunt
	// berk
}

func ExampleMachine_Line() {
	script, err := sedcompat.Compile("vowels", `s/[^aeiouə]//g;s/./*/g`, sedcompat.Options{})
	if err != nil {
		log.Fatal(err)
	}
	machine := script.NewMachine()
	var marks []byte
	for _, word := range []string{"hund", "hundə"} {
		if marks, err = machine.Line(context.Background(), marks[:0], []byte(word)); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %s", word, marks)
	}
	// Output:
	// hund *
	// hundə **
}
