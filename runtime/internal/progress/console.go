package progress

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"sync"

	"golang.org/x/term"
)

// eraseBelow clears from the start of the cursor's line to the end of the screen.
const eraseBelow = "\r\x1b[J"

// A Console keeps bars at the foot of a terminal while other text scrolls by.
// The cursor rests on their first line, so that text from another program
// overwrites the bars, and no redraw ever erases that text.
type Console struct {
	terminal *os.File
	next     bytes.Buffer // the frame that mpb is drawing

	mu    sync.Mutex
	frame []byte // on the screen
}

// NewConsole returns nil unless file is a terminal that can move its cursor.
func NewConsole(file io.Writer) *Console {
	terminal, ok := file.(*os.File)
	if !ok || !term.IsTerminal(int(terminal.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &Console{terminal: terminal}
}

// Share returns w, made to write above the bars if it is a terminal too.
func (c *Console) Share(w io.Writer) io.Writer {
	if c == nil || NewConsole(w) == nil {
		return w
	}
	return shared{c, w}
}

type shared struct {
	*Console
	dst io.Writer
}

func (s shared) Write(text []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.frame != nil {
		s.draw(nil)
		defer s.draw(s.frame)
	}
	return s.dst.Write(text)
}

// draw ignores errors: a lost terminal must not stop a proof.
func (c *Console) draw(frame []byte) {
	_, _ = c.terminal.Write(append([]byte(eraseBelow), frame...))
}

func (c *Console) show(frame []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if frame != nil || c.frame != nil {
		c.draw(frame)
	}
	c.frame = frame
}

// screen is a Console as mpb sees it.
type screen struct{ *Console }

func (screen) IsTerminal() bool                      { return true }
func (s screen) Write(text []byte) (int, error)      { return s.next.Write(text) }
func (s screen) ReadFrom(r io.Reader) (int64, error) { return s.next.ReadFrom(r) }

// GetTermSize keeps off the last column and line, where terminals wrap and scroll.
func (s screen) GetTermSize() (width, height int, err error) {
	width, height, _ = term.GetSize(int(s.terminal.Fd())) // 0 if unknown
	return cmp.Or(width, 80) - 1, cmp.Or(height, 24) - 1, nil
}

func (s screen) Flush(lines int) error {
	var frame []byte
	if lines > 0 {
		frame = fmt.Appendf(nil, "%s\x1b[%dA", s.next.Bytes(), lines)
	}
	s.next.Reset()
	s.show(frame)
	return nil
}
