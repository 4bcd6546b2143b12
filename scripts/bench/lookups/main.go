// Lookups measures how many canonical forms the library numbers in a second, on
// one goroutine, and prints that rate. The forms are of orbits drawn at random
// from the highest order of a catalogue; a wrong number is an error.
//
//	lookups FILE COUNT
package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"time"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "lookups:", err)
		os.Exit(1)
	}
}

func run(args []string) (err error) {
	if len(args) != 2 {
		return errors.New("usage: lookups FILE COUNT")
	}
	count, err := strconv.Atoi(args[1])
	if err != nil || count < 1 {
		return fmt.Errorf("%q is not a positive count", args[1])
	}
	numbers, forms, err := draw(args[0], count)
	if err != nil {
		return err
	}
	// Opened afresh, so that the time includes decompressing the blocks.
	start := time.Now()
	cat, err := catalogue.Open(args[0])
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, cat.Close()) }()
	size := len(forms) / count
	for i, want := range numbers {
		form := forms[i*size : (i+1)*size]
		got, err := cat.Number(graphlet.VertexOrbit, graphlet.All, form)
		if err != nil {
			return err
		}
		if got != want {
			return fmt.Errorf("orbit %d has the form %v, whose number is %d", want, form, got)
		}
	}
	fmt.Println(float64(count) / time.Since(start).Seconds())
	return nil
}

// draw returns random numbers of orbits, and their forms end to end.
func draw(path string, count int) (numbers []uint64, forms graphlet.Form, err error) {
	cat, err := catalogue.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, cat.Close()) }()
	order := cat.Type().Order
	random := rand.New(rand.NewPCG(1, 2))
	for range count {
		number := random.Uint64N(cat.Len(graphlet.VertexOrbit, order, graphlet.All))
		form, err := cat.Form(graphlet.VertexOrbit, order, graphlet.All, number)
		if err != nil {
			return nil, nil, err
		}
		numbers, forms = append(numbers, number), append(forms, form...)
	}
	return numbers, forms, nil
}
