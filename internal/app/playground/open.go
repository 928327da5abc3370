package playground

import (
	"context"

	"esokit/grammar"
)

// An openRequest holds a file that the user has chosen.
type openRequest struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

type openReply struct {
	Text string `json:"text"`
	// Language is empty if the file's name does not tell it.
	Language string   `json:"language,omitempty"`
	Error    *message `json:"error,omitempty"`
}

// open decodes a file as the commands do, whatever its encoding and line ends.
func open(_ context.Context, r openRequest) openReply {
	if len(r.Data) > maxTranslation {
		return openReply{Error: program{}.errorMessage(tooLarge("file", maxTranslation))}
	}
	source, err := grammar.Decode(r.Name, r.Data)
	if err != nil {
		return openReply{Error: program{}.errorMessage(err)}
	}
	reply := openReply{Text: source.Text}
	if lang, ok := grammar.ForFile(r.Name); ok {
		reply.Language = lang.String()
	}
	return reply
}
