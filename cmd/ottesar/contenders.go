package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ottesar/ottesar"
)

func contendersCommand() *cli.Command {
	return &cli.Command{
		Name:      "contenders",
		Usage:     "find the candidates that win under some ranking",
		ArgsUsage: "[INPUT...]",
		Description: `Here -r only names the constraints.

Example:
  ottesar contenders -g examples/cv vc`,
		Flags: append(answerFlags(), &cli.BoolFlag{Name: "pareto", Usage: "give every vector that no single other dominates"}),
		Action: func(c *cli.Context) error {
			if c.Bool("pareto") {
				return answerInputs(c, ottesar.Pareto)
			}
			return answerInputs(c, ottesar.Contenders)
		},
	}
}
