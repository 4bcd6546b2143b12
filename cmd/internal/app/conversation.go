package app

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"
)

// The messages between the Python package and a worker. Each is a tag, a little-endian
// 32-bit length, and that many bytes. They are private to that package, which carries
// its own copy of the programs; its side is _worker.py.
//
// The caller sends a command and all its input. The worker sends remarks and output in
// any order, and then one of tagDone, tagLast and tagFailure.
const (
	tagCommand = 'c' // the working folder and the arguments, with zero bytes between them
	tagInput   = 'i' // some of standard input; an empty one is its end

	tagReady    = 'r' // the worker's first message
	tagOutput   = 'o' // some of standard output
	tagNotice   = 'n' // a line about something that was guessed, dropped or is doubtful
	tagSummary  = 's' // a line about what was read, found or written
	tagProgress = 'p' // a line about how far long work has come
	tagDone     = 'd' // the command has succeeded
	tagLast     = 'l' // the same, and the worker ends
	tagFailure  = 'f' // JSON: the error's Text and the Keywords that it names; the worker ends

	headBytes  = 5
	maxMessage = 1 << 30
)

// A conversation is a worker's side of the messages. As a reader it gives the input of
// the current command, and as a writer it takes the output.
type conversation struct {
	in        *bufio.Reader
	left      int // of the current message of input
	inputEnds bool

	mu  sync.Mutex
	out *bufio.Writer
}

func newConversation(in io.Reader, out io.Writer) *conversation {
	return &conversation{in: bufio.NewReaderSize(in, 64<<10), out: bufio.NewWriterSize(out, 64<<10)}
}

// expect reads the head of a message, which must have the tag, and returns its length.
func (c *conversation) expect(tag byte) (int, error) {
	head, err := c.in.Peek(headBytes)
	if err != nil {
		return 0, err
	}
	length := binary.LittleEndian.Uint32(head[1:])
	if head[0] != tag || length > maxMessage {
		return 0, fmt.Errorf("the worker serves only the Python package, whose messages do not start with %q", head)
	}
	_, err = c.in.Discard(headBytes)
	return int(length), err
}

// nextRequest returns the content of the next tagCommand, or io.EOF.
func (c *conversation) nextRequest() (string, error) {
	length, err := c.expect(tagCommand)
	if err != nil {
		return "", err
	}
	request := make([]byte, length)
	_, err = io.ReadFull(c.in, request)
	c.left, c.inputEnds = 0, false
	return string(request), err
}

func (c *conversation) Read(b []byte) (n int, err error) {
	if c.left == 0 && !c.inputEnds {
		c.left, err = c.expect(tagInput)
		c.inputEnds = err == nil && c.left == 0
	}
	if c.inputEnds {
		return 0, io.EOF
	}
	if err == nil {
		n, err = c.in.Read(b[:min(len(b), c.left)])
		c.left -= n
	}
	if errors.Is(err, io.EOF) { // the caller has gone, so the input is not whole
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// peekInput returns the current command's input without reading it, if that is one
// message of at most limit bytes.
func (c *conversation) peekInput(limit int) ([]byte, bool) {
	head, err := c.in.Peek(headBytes)
	if err != nil || head[0] != tagInput {
		return nil, false
	}
	length := int(binary.LittleEndian.Uint32(head[1:]))
	if length <= 0 || length > limit {
		return nil, false
	}
	all, err := c.in.Peek(headBytes + length + headBytes)
	if err != nil || binary.LittleEndian.Uint32(all[headBytes+length+1:]) != 0 {
		return nil, false
	}
	return all[headBytes : headBytes+length], true
}

// skipInput reads what the current command has left of its input.
func (c *conversation) skipInput() error {
	_, err := io.Copy(io.Discard, c)
	return err
}

func (c *conversation) Write(b []byte) (n int, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for n < len(b) && err == nil {
		part := b[n:min(len(b), n+1<<20)]
		err = c.put(tagOutput, part)
		n += len(part)
	}
	return n, err
}

// send writes a message at once, with all that waits before it.
func (c *conversation) send(tag byte, content []byte) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = c.put(tag, content) // the writer keeps its first error
	return c.out.Flush()
}

// queue is send for a message that may wait for the next.
func (c *conversation) queue(tag byte, line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_ = c.put(tag, appendHarmless(nil, []byte(line))) // the writer keeps its first error
}

func (c *conversation) put(tag byte, content []byte) error {
	_, _ = c.out.Write(binary.LittleEndian.AppendUint32(append(c.out.AvailableBuffer(), tag), uint32(len(content))))
	_, err := c.out.Write(content)
	return err
}
