package playground

import (
	"context"
	"errors"
	"strconv"

	"esokit/interp"
)

// A traceRequest asks for the machine as it is after From steps, and then
// after every Stride more.
type traceRequest struct {
	programRequest
	From   int64 `json:"from"`
	Stride int64 `json:"stride"`
	Frames int   `json:"frames"`
	// Breakpoints are offsets in UTF-16 units. The reply ends with a frame from just
	// before a command that holds one. They are ignored up to step After, so that a run
	// can go on from the breakpoint at which it has paused.
	Breakpoints []int `json:"breakpoints"`
	After       int64 `json:"after"`
}

type traceReply struct {
	// Frames is empty only if the program cannot start, or time ran out.
	Frames []frame `json:"frames,omitempty"`
	Output []byte  `json:"output,omitempty"`
	// Ended says that the last frame is the end of the run, which Error may explain.
	Ended bool     `json:"ended"`
	Error *message `json:"error,omitempty"`
	// Paused says that the last frame is at a breakpoint.
	Paused bool `json:"paused"`
	// Limited says that the run ended only because it may take no more steps.
	Limited bool `json:"limited"`
}

// A frame shows the machine between two steps.
type frame struct {
	Step    int64  `json:"step"`
	span           // of the command that runs next
	Printed int    `json:"printed"` // bytes of the output
	Memory  memory `json:"memory"`
}

// A memory is the part of a machine's memory that a frame shows. Its values are
// strings, because JavaScript's numbers have only 53 bits.
type memory struct {
	Cells    []string `json:"cells,omitempty"`
	First    int      `json:"first"`
	Pointer  int      `json:"pointer"`
	Register string   `json:"register"`
	Stacks   []stack  `json:"stacks,omitempty"`
}

type stack struct {
	Depth  int      `json:"depth"`
	Length int      `json:"length"`
	Top    []string `json:"top"`
}

// How much memory a frame shows.
const (
	tapeRadius  = 40
	wideRadius  = 1000 // for a request of one frame
	shownStacks = 8
	shownValues = 8
)

// trace runs a program from its start, and returns the frames that were asked for.
func trace(ctx context.Context, t traceRequest) traceReply {
	var out console
	reply, err := t.replay(ctx, &out)
	reply.Output = out.printed
	reply.Error = t.Program.errorMessage(err)
	reply.Limited = errors.Is(err, interp.ErrStepLimit)
	return reply
}

// replay does the work of [trace]. Its error may come with frames: it is then what
// ended the run.
func (t traceRequest) replay(ctx context.Context, out *console) (reply traceReply, err error) {
	f, dialect, err := t.parse(maxTranslation)
	if err != nil {
		return reply, err
	}
	opts := t.options(dialect, out, maxTraceSteps)
	opts.Stepwise = true
	m, err := interp.New(f, opts)
	if err != nil {
		return reply, err
	}
	defer m.Close()

	inPage := newPageOffsets(t.Program.Text)
	stride := min(max(t.Stride, 1), maxTraceSteps)
	frames := min(max(t.Frames, 1), maxFrames)
	radius := tapeRadius
	if frames == 1 {
		radius = wideRadius
	}
	stops := placeBreakpoints(f, inPage, t.Breakpoints)
	atBreakpoint := func(step int64) bool {
		return len(stops) > 0 && step > t.After && stops.within(inPage.span(m.Span()))
	}
	reply.Paused = atBreakpoint(0)
	// A machine counts a slow command as several steps. Here each command is one,
	// so that the page gets exactly the frames that it asks for.
	var step int64
	for target := max(t.From, 0); !reply.Ended && len(reply.Frames) < frames; target += stride {
		for step < target && !reply.Ended && !reply.Paused {
			if ctx.Err() != nil {
				return traceReply{}, ctx.Err()
			}
			reply.Ended, err = m.Step(1)
			step++
			reply.Ended = reply.Ended || err != nil
			reply.Paused = !reply.Ended && atBreakpoint(step)
		}
		reply.Frames = append(reply.Frames, frame{step, inPage.span(m.Span()), len(out.printed), snapshot(m, radius)})
		if reply.Paused {
			break
		}
	}
	return reply, err
}

func snapshot(m *interp.Machine, radius int) memory {
	all := m.Memory(radius)
	shown := memory{Cells: decimals(all.Cells), First: all.First, Pointer: all.Pointer, Register: strconv.FormatInt(all.Register, 10)}
	for depth := max(0, len(all.Stacks)-shownStacks); depth < len(all.Stacks); depth++ {
		s := all.Stacks[depth]
		shown.Stacks = append(shown.Stacks, stack{depth, s.Len, decimals(s.Top[max(0, len(s.Top)-shownValues):])})
	}
	return shown
}

func decimals(values []int64) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = strconv.FormatInt(v, 10)
	}
	return texts
}
