package interp

type pipeProgram []struct{ index int32 }

func compilePipe(string) pipeProgram { return nil }

func (c *pipe) runFast(int64) (int64, bool, error) { return 0, true, nil }
