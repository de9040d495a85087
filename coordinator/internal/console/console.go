// Package console shows progress and warnings: in one live line on a terminal, and as plain lines in a log.
package console

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"
)

const (
	liveInterval = 100 * time.Millisecond
	// In a log, a stage's first lines all appear. Later ones come at intervals that grow with its age.
	firstLines                      = 12
	leastInterval, greatestInterval = 2 * time.Second, time.Minute
)

// lineWidth is the most characters of a progress line. The cursor takes the last of 80 columns.
const lineWidth = 79

func heading(stage string) string { return fmt.Sprintf("%-8s ", stage) }

// Room is how many characters of a stage's news fit on its progress line.
func Room(stage string) int { return lineWidth - len([]rune(heading(stage))) }

// Console writes to standard error, or to a test's buffer. A failed write is ignored: a run must outlive its log.
type Console struct {
	out io.Writer
	// terminal is the descriptor of out if that is a terminal, and else −1.
	terminal int
	live     bool
	warned   map[string]bool

	stage        string
	lines        int
	began, shown time.Time
}

// New returns a console that writes to out.
func New(out io.Writer) *Console {
	c := &Console{out: out, terminal: -1, warned: map[string]bool{}}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		c.terminal = int(file.Fd())
	}
	return c
}

// Say writes a line that stays.
func (c *Console) Say(format string, args ...any) {
	c.Clear()
	_, _ = fmt.Fprintf(c.out, format+"\n", args...)
}

// Warn writes a warning, unless it has written the same one before.
func (c *Console) Warn(sentence string) {
	if !c.warned[sentence] {
		c.warned[sentence] = true
		c.Say("warning: %s", sentence)
	}
}

// Clear removes the live line.
func (c *Console) Clear() {
	if c.live {
		_, _ = io.WriteString(c.out, "\r\x1b[K")
		c.live = false
	}
}

// Progress shows the latest news of a stage, unless the last is still fresh.
func (c *Console) Progress(stage string, news func() string) {
	now := time.Now()
	if stage != c.stage {
		c.stage, c.lines, c.began, c.shown = stage, 0, now, time.Time{}
	}
	interval := liveInterval
	if c.terminal < 0 {
		interval = min(max(now.Sub(c.began)/10, leastInterval), greatestInterval)
		if c.lines < firstLines {
			interval = 0
		}
	}
	if now.Sub(c.shown) < interval {
		return
	}
	c.lines, c.shown = c.lines+1, now
	line := []rune(heading(stage) + news())
	line = line[:min(len(line), lineWidth)]
	if c.terminal < 0 {
		c.Say("%s", string(line))
		return
	}
	// A line that wraps could not be erased.
	if width, _, err := term.GetSize(c.terminal); err == nil && width > 0 {
		line = line[:min(len(line), width-1)]
	}
	_, _ = io.WriteString(c.out, "\r\x1b[K"+string(line))
	c.live = true
}

// Duration writes a time for people.
func Duration(seconds float64) string {
	switch {
	case seconds < 10:
		return fmt.Sprintf("%.2f s", seconds)
	case seconds < 120:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds < 7200:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.1f h", seconds/3600)
}
