package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

func manualPages(t *testing.T, patterns ...string) (pages []string) {
	for _, pattern := range patterns {
		pages = append(pages, must(fs.Glob(os.DirFS(repository), pattern))(t)...)
	}
	return pages
}

// anchors names a page's headings as GitHub does.
func anchors(page string) (names []string) {
	dropped := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		names = append(names, strings.ReplaceAll(dropped.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return names
}

func TestLinksResolve(t *testing.T) {
	code, link := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`"), regexp.MustCompile(`\]\(([^)#\s]*)(?:#([^)\s]+))?\)`)
	for _, page := range manualPages(t, "*.md", "docs/*.md", "examples/*/*.md") {
		for _, found := range link.FindAllStringSubmatch(code.ReplaceAllString(readPage(t, page), ""), -1) {
			target, anchor := page, found[2]
			if strings.Contains(found[1], "://") {
				continue
			}
			if found[1] != "" {
				target = path.Join(path.Dir(page), found[1])
			}
			if _, err := fs.Stat(os.DirFS(repository), target); err != nil {
				t.Errorf("%s links to %s, which is not there", page, target)
			} else if anchor != "" && !slices.Contains(anchors(readPage(t, target)), anchor) {
				t.Errorf("%s links to #%s, which %s lacks", page, anchor, target)
			}
		}
	}
}

func TestREADMEListsEveryPage(t *testing.T) {
	readme := readPage(t, "README.md")
	for _, page := range manualPages(t, "docs/*.md") {
		if !strings.Contains(readme, "]("+page+") |") {
			t.Errorf("the table lacks %s", page)
		}
	}
}

func TestManualHasEveryCommandAndLimit(t *testing.T) {
	list, _, _ := strings.Cut(readPage(t, "docs/commands.md"), "\n## ")
	defaults := map[string]amount{}
	for _, row := range regexp.MustCompile("(?m)^\\| `--(.*?)` \\| (.*?) \\|").FindAllStringSubmatch(readPage(t, "docs/limits.md"), -1) {
		var value amount
		if err := value.Set(row[2]); err != nil {
			t.Fatalf("--%s: %v", row[1], err)
		}
		defaults[row[1]] = value
	}
	for _, command := range commands() {
		if !command.Hidden && !strings.Contains(list, "`"+command.Name+"`") {
			t.Errorf("docs/commands.md lacks %s", command.Name)
		}
		for _, flag := range command.Flags {
			limit, ok := flag.(*cli.GenericFlag)
			if !ok {
				continue
			}
			if value, ok := limit.Value.(*amount); ok && defaults[limit.Name] != *value {
				t.Errorf("docs/limits.md gives --%s the default %d, but in %s it is %d", limit.Name, defaults[limit.Name], command.Name, *value)
			}
		}
	}
}
