package playground

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"

	"golang.org/x/sync/semaphore"
)

// endpoint serves a function as JSON, within the limits on size and time. The
// function's context ends when the client leaves. An error in a program is part
// of the reply; a status other than 200 means that the request itself failed.
func endpoint[Request, Reply any](workers *semaphore.Weighted, answer func(context.Context, Request) Reply) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		// Another site's form cannot send this type, even without an Origin.
		if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
			http.Error(w, "the request must be application/json", http.StatusUnsupportedMediaType)
			return
		}
		var request Request
		if status, err := readJSON(w, r, &request); err != nil {
			http.Error(w, err.Error(), status)
			return
		}
		if err := workers.Acquire(r.Context(), 1); err != nil {
			http.Error(w, "the request was cancelled", http.StatusServiceUnavailable)
			return
		}
		defer workers.Release(1)
		defer func() {
			if p := recover(); p != nil {
				http.Error(w, fmt.Sprint("this is a fault in esokit, please report it: ", p), http.StatusInternalServerError)
			}
		}()
		ctx, cancel := context.WithTimeout(r.Context(), maxTime)
		defer cancel()
		reply := answer(ctx, request)
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(reply) // fails only if the client has left
	}
}

// readJSON decodes the body, and returns the status that goes with an error. It
// reads the body to its end, since only then does net/http notice if the client leaves.
func readJSON[Request any](w http.ResponseWriter, r *http.Request, request *Request) (status int, err error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return http.StatusRequestEntityTooLarge, tooLarge("request", maxBody)
	}
	if err == nil {
		err = json.Unmarshal(body, request)
	}
	return http.StatusBadRequest, err
}
